import { rpyOf, translationOf, type Pose } from '../../../shared/pose';

const escaped = (name: string): string => name.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
const numbers = (values: readonly number[]): string => values.map((value) => Number(value.toFixed(10))).join(' ');

/** Appends a link and a fixed joint for each frame, and leaves the rest of the text as it is. */
export function withFrames(urdf: string, frames: readonly { parent: string; child: string; pose: Pose }[]): string {
  const lines = frames.flatMap(({ parent, child, pose }) => [
    `  <link name="${escaped(child)}"/>`,
    `  <joint name="${escaped(child)}_joint" type="fixed">`,
    `    <origin xyz="${numbers(translationOf(pose))}" rpy="${numbers(rpyOf(pose))}"/>`,
    `    <parent link="${escaped(parent)}"/>`,
    `    <child link="${escaped(child)}"/>`,
    '  </joint>',
  ]);
  const end = urdf.replace(/<!--[^]*?(?:-->|$)/g, (comment) => ' '.repeat(comment.length)).lastIndexOf('</robot');
  return urdf.slice(0, end) + lines.map((line) => `${line}\n`).join('') + urdf.slice(end);
}
