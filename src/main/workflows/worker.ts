import { serveJob } from '../jobs/worker-job';
import { performTask, type Task } from './tasks';

void serveJob<Task>(performTask);
