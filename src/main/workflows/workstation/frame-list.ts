import type { FrameView } from '../../../shared/ipc/source';
import type { FrameEdge } from '../../robot/transform-tree';

/** TF's frames, and those that only the description has, as an indented list. */
export function listFrames({ tf, urdf }: { tf: FrameEdge[]; urdf: FrameEdge[] }): FrameView[] {
  const links = new Map<string, { parent: string; link: FrameView['link'] }>();
  for (const { parent, child, moves } of tf) links.set(child, { parent, link: moves ? 'moving' : 'static' });
  const descendsFrom = (frame: string | undefined, ancestor: string): boolean => {
    while (frame !== undefined && frame !== ancestor) frame = links.get(frame)?.parent;
    return frame !== undefined;
  };
  for (const { parent, child } of urdf) {
    // TF may link the same two frames the other way round.
    if (!links.has(child) && !descendsFrom(parent, child)) links.set(child, { parent, link: 'urdf' });
  }

  const children = new Map<string, string[]>();
  for (const [child, { parent }] of links) children.set(parent, [...(children.get(parent) ?? []), child]);
  const lastFirst = (names: string[], depth: number): FrameView[] =>
    names
      .toSorted()
      .reverse()
      .map((name) => ({ name, depth, link: links.get(name)?.link }));
  const waiting = lastFirst(
    [...children.keys()].filter((name) => !links.has(name)),
    0,
  );
  const list: FrameView[] = [];
  for (let frame = waiting.pop(); frame; frame = waiting.pop()) {
    list.push(frame);
    waiting.push(...lastFirst(children.get(frame.name) ?? [], frame.depth + 1));
  }
  return list;
}
