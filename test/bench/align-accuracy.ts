// The Stretch job's error against the simulator's truth, beside that of Hello Robot's recipe on small_gicp.
import { join } from 'node:path';
import { median } from '../../src/main/numerics/statistics';
import { toRows } from '../../src/shared/pose';
import { errorOf } from '../support/simulation';
import { inScratchFolder } from './peers/process';
import { recordStretchJob } from './peers/stretch-job';

const ROOMS = 20;

export const run = () =>
  inScratchFolder(async (folder) => {
    const errors: Record<string, ReturnType<typeof errorOf>[]> = { Boresight: [], recipe: [] };
    for (let seed = 101; seed <= 100 + ROOMS; seed++) {
      const { ours, peer, truth } = await recordStretchJob(join(folder, 'job.mcap'), seed, 100);
      errors.Boresight.push(errorOf(ours(1).transforms[0], truth));
      errors.recipe.push(errorOf({ matrix: toRows(peer(1).pose) }, truth));
    }
    console.table(
      Object.entries(errors).map(([tool, all]) => {
        const [mm, degrees] = [all.map((error) => error.mm), all.map((error) => error.degrees)];
        return {
          tool,
          'median mm': median(mm).toFixed(2),
          'median °': median(degrees).toFixed(4),
          'worst mm': Math.max(...mm).toFixed(2),
          'worst °': Math.max(...degrees).toFixed(4),
        };
      }),
    );
  });
