import { serve } from '../../../jobs/resident';
import { Desk } from './desk';

serve(new Desk());
