import { serveTasks } from '../worker/serve.ts';
import { hashWhole } from './read-through.ts';

serveTasks({ hashWhole });
