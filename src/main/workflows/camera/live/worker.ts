import { serve } from '../../../jobs/resident';
import { Darkroom } from './darkroom';

serve(new Darkroom());
