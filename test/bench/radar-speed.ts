// One cycle on a 128-channel scan, from the message's bytes to tracks, on one thread.
import { Collector } from '../../src/main/calibrations/radar/collector';
import { Detector } from '../../src/main/calibrations/radar/detect/detector';
import { median, quantile } from '../../src/main/numerics/statistics';
import { spinningLidar } from '../../src/main/sources/simulator/lidar-models';
import { createVehicle, VEHICLE, vehicleSource } from '../../src/main/sources/simulator/vehicle/vehicle';
import { frameAssembler } from '../../src/main/workflows/radar/frames';
import { rigOf, settingsWith } from '../support/radar-trials';

const DURATION_S = 20;
/** All but a few look down, so that nearly every ray returns from inside the working range. */
const ELEVATIONS_DEG = Array.from({ length: 128 }, (_, channel) => -25 + 26 * (channel / 127) ** 0.8);

export async function run() {
  const vehicle = createVehicle({ seed: 1, model: spinningLidar(ELEVATIONS_DEG, 1800, 200) });
  const source = vehicleSource(vehicle, 'benchmark', DURATION_S);
  const [lidar, radar] = [VEHICLE.lidar, VEHICLE.radar].map(({ topic }) =>
    source.topics.find(({ name }) => name === topic),
  );
  const assemble = frameAssembler({ lidar, radar }, source.startNs);
  const [rig, settings] = [rigOf(vehicle), settingsWith()];
  const collector = new Collector(new Detector(rig, settings), rig, settings);
  collector.detector.learnBackground();
  collector.collect('hands-free');
  const cycles = { 'learning the background': [], 'finding reflectors': [] };
  for await (const message of source.messages({ topics: [lidar.name, radar.name] })) {
    const stage = Object.values(cycles)[Number(Boolean(collector.detector.learnt))];
    const [startMs, startCpu] = [performance.now(), process.cpuUsage()];
    const frame = assemble(message);
    if (!frame) continue;
    const cycle = collector.detector.process(frame);
    collector.step(cycle);
    const { user, system } = process.cpuUsage(startCpu);
    const kept = cycle.xyz.length / 3;
    stage.push({ ms: performance.now() - startMs, cpuMs: (user + system) / 1000, points: frame.scan.count, kept });
  }
  const summary = (timed: object[]) => {
    const all = (key: string) => timed.map((cycle) => cycle[key]);
    return {
      scans: timed.length,
      points: median(all('points')),
      'in range': Math.round(median(all('kept'))),
      'median ms': Number(median(all('ms')).toFixed(1)),
      '95 % ms': Number(quantile(all('ms'), 0.95).toFixed(1)),
      'median CPU ms': Number(median(all('cpuMs')).toFixed(1)),
    };
  };
  console.table(Object.fromEntries(Object.entries(cycles).map(([name, timed]) => [name, summary(timed)])));
  const peakMb = Math.round(process.resourceUsage().maxRSS / 1024);
  console.log(`${collector.pairs.length} pairs. Peak memory, with the simulator and the bundler: ${peakMb} MB`);
}
