import type { Graph, GraphTopic } from '../protocol';
import { POLICY, type RclNode } from './rcl';

const GOAL_SERVICE = '/_action/send_goal';
const byName = (a: { name: string }, b: { name: string }): number => a.name.localeCompare(b.name);

function topicsOf(node: RclNode): GraphTopic[] {
  return node.getTopicNamesAndTypes().flatMap(({ name, types }) => {
    if (name.includes('/_action/')) return [];
    const others = node.getPublishersInfoByTopic(name).filter(({ node_name }) => node_name !== node.name());
    const publishers = others.map(({ node_name, qos_profile: { reliability, durability } }) => ({
      node: node_name,
      reliable: reliability === POLICY.reliable,
      latched: durability === POLICY.transientLocal,
    }));
    return [{ name, type: others[0]?.topic_type ?? types[0], publishers }];
  });
}

/** Asked node by node, because the domain's own list also holds services that somebody merely waits for. */
function servicesOf(node: RclNode, name: string, namespace: string): Graph['services'] {
  try {
    return node.getServiceNamesAndTypesByNode(name, namespace).map(({ name, types }) => ({ name, type: types[0] }));
  } catch {
    // The node left between the two questions.
    return [];
  }
}

export function readGraph(node: RclNode): Graph {
  const all = node.getNodeNamesAndNamespaces();
  const isNamedAsUs = ({ name, namespace }: (typeof all)[number]): boolean => name === node.name() && namespace === '/';
  // Another node may have our name. It is listed, though its services cannot be told from ours.
  const others = all.filter((_, index) => index !== all.findIndex(isNamedAsUs));
  const services = others
    .filter((other) => !isNamedAsUs(other))
    .flatMap(({ name, namespace }) => servicesOf(node, name, namespace))
    .sort(byName);
  return {
    nodes: others.map(({ name, namespace }) => `${namespace.replace(/\/$/, '')}/${name}`).sort(),
    topics: topicsOf(node).sort(byName),
    services: services.filter(({ name }) => !name.includes('/_action/')),
    actions: services
      .filter(({ name }) => name.endsWith(GOAL_SERVICE))
      .map(({ name, type }) => ({ name: name.slice(0, -GOAL_SERVICE.length), type: type.replace(/_SendGoal$/, '') })),
  };
}
