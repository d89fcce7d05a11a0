import type { JobOptions } from '../jobs/job';
import type { Project } from '../project/project';
import type { CommonFlags } from './command';
import { showProgress } from './terminal';

/** Ctrl-C cancels the job under way, so that the project is closed with nothing half-written. */
export async function usingProject<T>(
  project: Project,
  { threads }: CommonFlags,
  use: (project: Project, options: JobOptions) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  process.on('SIGINT', cancel).on('SIGTERM', cancel);
  try {
    return await use(project, { signal: controller.signal, onProgress: showProgress, threads });
  } finally {
    await project.close();
    process.off('SIGINT', cancel).off('SIGTERM', cancel);
  }
}

export async function openProject(folder: string, options?: { readOnly: boolean }): Promise<Project> {
  return (await import('../project/project')).Project.open(folder, options);
}
