import { DH_COLUMNS, type DhRoute, type DhSensors, type DhSystem } from '../../../shared/kinematic-config';
import type { Vec3 } from '../../../shared/vector';
import { Model, type Chain, type Link, type Sensor } from './model';

const [X, Y, Z]: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

const mapOf = <Entry, Item>(
  entries: Record<string, Entry>,
  make: (id: string, entry: Entry) => Item,
): Map<string, Item> => new Map(Object.entries(entries).map(([id, entry]) => [id, make(id, entry)]));

/** Each row is Rz(theta + gearing · q) · Trans(a, 0, d) · Rx(alpha). */
function addDhChain(model: Model, id: string, entry: DhSystem['dh_chains'][string]): { chain: Chain; rows: Link[][] } {
  const places = entry.dh.map((row, index) =>
    DH_COLUMNS.map((name, at) => model.add('dh_chains', id, 'dh', `${index}.${name}`, at < 2 ? 'rad' : 'm', row[at])),
  );
  const gearingAt = model.addGearing('dh_chains', id, entry.dh.length, entry);
  const rows = places.map(([theta, alpha, a, d], index): Link[] => [
    { kind: 'joint', motion: 'turn', axis: Z, index, offsetAt: theta, gearingAt: gearingAt + index },
    { kind: 'slide', axis: Z, amount: [{ at: d, factor: 1 }] },
    { kind: 'slide', axis: X, amount: [{ at: a, factor: 1 }] },
    { kind: 'turn', axis: X, amount: [{ at: alpha, factor: 1 }] },
  ]);
  return { chain: model.addChain(id, entry.cov.joint_angles), rows };
}

function addLaser(model: Model, id: string, entry: DhSystem['tilting_lasers'][string]): Sensor {
  const before = model.addSix('tilting_lasers', id, 'before_joint', entry.before_joint);
  const after = model.addSix('tilting_lasers', id, 'after_joint', entry.after_joint);
  const gearingAt = model.add('tilting_lasers', id, 'gearing', 'gearing', '', entry.gearing);
  const links: Link[] = [
    { kind: 'transform', at: before },
    { kind: 'joint', motion: 'turn', axis: Y, index: 0, gearingAt },
    { kind: 'transform', at: after },
  ];
  const { tilt, bearing, range } = entry.cov;
  return {
    kind: 'laser',
    id,
    bagId: id,
    links,
    chain: model.addChain(id, [tilt]),
    bearingSigma: bearing,
    rangeSigma: range,
  };
}

export function dhModel(configName: string, system: DhSystem, sensors: DhSensors): Model {
  const model = new Model(configName);
  const chains = mapOf(system.dh_chains, (id, entry) => addDhChain(model, id, entry));
  const lasers = mapOf(system.tilting_lasers, (id, entry) => addLaser(model, id, entry));
  for (const [name, six] of Object.entries(system.transforms)) model.addTransform(name, six);
  const cameras = mapOf(system.rectified_cams, (id, entry) => model.addCamera(id, entry));
  model.addBoards(system.checkerboards);

  function follow(id: string, route: DhRoute): Pick<Sensor, 'id' | 'links' | 'chain'> {
    const transforms = (names: string[]): Link[] =>
      names.map((name) => ({
        kind: 'transform',
        at: model.lookUp(model.transforms, name, `${id} names the transform`),
      }));
    const { chain_id: chainId, dh_link_num: last = -1 } = route;
    const found = chainId === undefined ? undefined : model.lookUp(chains, chainId, `${id} names the chain`);
    const rows = found?.rows.slice(0, last < 0 ? undefined : last + 1) ?? [];
    const links = [...transforms(route.before_chain), ...rows.flat(), ...transforms(route.after_chain)];
    return { id, links, chain: found?.chain };
  }

  for (const { sensor_id: id, laser_id } of sensors.tilting_lasers) {
    model.sensors.push({ ...model.lookUp(lasers, laser_id, `${id} names the laser`), id });
  }
  for (const route of sensors.chains) {
    model.sensors.push({ kind: 'chain', bagId: route.chain_id, ...follow(route.sensor_id, route) });
  }
  for (const { sensor_id: id, camera_id: bagId, chain } of sensors.camera_chains) {
    model.sensors.push({
      kind: 'camera',
      bagId,
      ...model.lookUp(cameras, bagId, `${id} names the camera`),
      ...follow(id, chain),
    });
  }
  return model;
}
