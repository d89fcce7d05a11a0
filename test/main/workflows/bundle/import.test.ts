import { Zip, ZipPassThrough } from 'fflate';
import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readBundle } from '../../../../src/main/project/bundle/read';
import { Project } from '../../../../src/main/project/project';
import { importBundle } from '../../../../src/main/workflows/bundle/import';
import { openBundle } from '../../../../src/main/workflows/bundle/open';
import { exportProject } from '../../../../src/main/workflows/export';
import { filesIn, rehashed, writeZip } from '../../../support/bundles';
import { temporaryFolders } from '../../../support/folders';
import { acceptAlignment, acceptFloor } from '../../../support/results';

/** Never made again: every later version must read this very file. */
const FORMAT_1 = join(import.meta.dirname, '../../../fixtures/format-1.zip');
const FILES = filesIn(FORMAT_1);
const URDF = 'robot/calibrated.urdf';
const newFolder = temporaryFolders();
const newZip = () => join(newFolder(), 'bundle.zip');
const altered = (changes) => writeZip(newZip(), { ...FILES, ...changes });
const problemsOf = async (path: string) => (await readBundle(path)).problems;
const withManifest = (change) =>
  altered({ 'manifest.json': JSON.stringify(change(JSON.parse(FILES['manifest.json']))) });

async function newProject() {
  const project = await Project.create(newFolder(), 'robot');
  onTestFinished(() => project.close());
  return project;
}

/** Changes the unpacked size that a zip's directory claims for each of its files. */
function claiming(zip: string, sizeBytes: number) {
  const bytes = readFileSync(zip);
  for (let at = bytes.indexOf('PK\x01\x02'); at >= 0; at = bytes.indexOf('PK\x01\x02', at + 4))
    bytes.writeUInt32LE(sizeBytes, at + 24);
  writeFileSync(zip, bytes);
  return zip;
}

describe('verifying', () => {
  it.each([
    ['changed', URDF, FILES[URDF].replace('xyz="0', 'xyz="1')],
    ['missing', URDF, undefined],
    ['unlisted', 'extra.yaml', 'a: 1'],
  ])('names a file that is %s', async (problem, path, text) => {
    expect(await problemsOf(altered({ [path]: text }))).toEqual([{ path, problem }]);
  });

  it('names the file that a flipped bit has hit', async () => {
    const [bytes, path] = [readFileSync(FORMAT_1), newZip()];
    bytes[bytes.indexOf('report.html') + 500] ^= 1;
    writeFileSync(path, bytes);
    expect(await problemsOf(path)).toEqual([{ path: 'report.html', problem: 'changed' }]);
  });

  it.each([
    ['hides that results are simulated', (manifest) => ({ ...manifest, simulated: false })],
    [
      'gives another verdict',
      (manifest) => ({ ...manifest, results: manifest.results.map((each) => ({ ...each, verdict: 'weak' })) }),
    ],
    ['has lost a result', (manifest) => ({ ...manifest, results: manifest.results.slice(1) })],
  ])('notices a manifest that %s', async (_, change) => {
    expect(await problemsOf(withManifest(change))).toEqual([{ path: 'manifest.json', problem: 'changed' }]);
  });

  it('takes a bundle that a file manager has unpacked, or zipped again', async () => {
    const littered = { ...FILES, '.DS_Store': 'x', 'robot/._calibrated.urdf': 'x' };
    const inFolder = Object.fromEntries(Object.entries(littered).map(([path, text]) => [`bundle/${path}`, text]));
    expect(await problemsOf(writeZip(newZip(), { 'bundle/': '', ...inFolder, '__MACOSX/bundle/x': 'x' }))).toEqual([]);

    const folder = newFolder();
    for (const [path, text] of Object.entries(littered)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    expect(await problemsOf(folder)).toEqual([]);
    rmSync(join(folder, URDF));
    expect(await problemsOf(folder)).toEqual([{ path: URDF, problem: 'missing' }]);
    symlinkSync(FORMAT_1, join(folder, URDF));
    await expect(readBundle(folder)).rejects.toThrow(/is a link/);
  });
});

describe('a bundle is refused', () => {
  it.each(['../up', 'a/../../up', '/root', 'C:/root', '..\\up', 'a/.. /up'])('for the path %s', async (path) => {
    await expect(readBundle(altered({ [path]: 'x' }))).rejects.toThrow(/bundle.zip: the path .* leaves the bundle/);
    const listed = withManifest((manifest) => ({ ...manifest, files: [{ ...manifest.files[0], path }] }));
    await expect(readBundle(listed)).rejects.toThrow(/leaves the bundle/);
  });

  it('for the size that it claims, before anything is unpacked', async () => {
    await expect(readBundle(claiming(altered({}), 4e9))).rejects.toThrow(/limit of 64 MB for a file/);
    await expect(readBundle(claiming(altered({}), 6e7))).rejects.toThrow(/unpacks to more than the limit of 256 MB/);
  });

  it('for holding more than it claims', async () => {
    const bomb = claiming(writeZip(newZip(), { 'manifest.json': new Uint8Array(2e6) }), 100);
    await expect(readBundle(bomb)).rejects.toThrow(/manifest.json is damaged/);
  });

  it('for too many files, or one file twice', async () => {
    const zipOf = (names: string[]) => {
      const [path, chunks] = [newZip(), []];
      const zip = new Zip((_, chunk) => chunks.push(chunk));
      for (const entry of names.map((name) => new ZipPassThrough(name))) {
        zip.add(entry);
        entry.push(new Uint8Array(1), true);
      }
      zip.end();
      writeFileSync(path, Buffer.concat(chunks));
      return path;
    };
    await expect(readBundle(zipOf(Array.from({ length: 2001 }, (_, index) => `${index}`)))).rejects.toThrow(
      /limit of 2000 files/,
    );
    await expect(readBundle(zipOf([URDF, URDF]))).rejects.toThrow(/twice/);
  });

  it('when it is of a later format, cut short, or no bundle at all', async () => {
    const [cut, text] = [newZip(), newZip()];
    writeFileSync(cut, readFileSync(FORMAT_1).subarray(0, 5000));
    writeFileSync(text, 'hello');
    await expect(readBundle(withManifest(() => ({ formatVersion: 2 })))).rejects.toThrow(/newer Boresight/);
    await expect(readBundle(cut)).rejects.toThrow(/cut short/);
    await expect(readBundle(text)).rejects.toThrow(/not a zip/);
    await expect(readBundle(altered({ 'manifest.json': undefined }))).rejects.toThrow(/has no manifest.json/);
  });

  it('for import, when a file was changed or a matrix is not rigid', async () => {
    await expect(openBundle(altered({ [URDF]: '' }))).rejects.toThrow(/calibrated.urdf was changed/);
    const result = JSON.parse(FILES['results/align.json']);
    result.transforms[0].matrix[0][0] = 5;
    const resealed = altered(rehashed({ ...FILES, 'results/align.json': JSON.stringify(result) }));
    await expect(openBundle(resealed)).rejects.toThrow(/align.json holds no usable result/);
  });
});

describe('importing', () => {
  it('a bundle of format 1 gives a project that exports the same calibration', async () => {
    const project = await newProject();
    const earlier = [await acceptAlignment(project), await acceptFloor(project)];
    const { results } = await importBundle(project, await openBundle(FORMAT_1));
    const { align, floor } = project.state().calibrations;
    expect(results.map(({ id }) => id)).toEqual([align.current.id, floor.current.id]);
    expect(floor).toMatchObject({
      stale: undefined,
      current: { simulated: true, provenance: { restsOn: { align: align.current.id } } },
    });
    expect(align.current.createdAt).toBe(JSON.parse(FILES['results/align.json']).createdAt);
    expect((await project.readReview(align.current.id)).clouds).toHaveLength(2);

    const path = newZip();
    await exportProject(project, { kind: 'bundle', path });
    const again = filesIn(path);
    expect(again[URDF]).toBe(FILES[URDF]);
    expect(JSON.parse(again['manifest.json']).results[0].captures).toEqual(
      JSON.parse(FILES['manifest.json']).results[0].captures,
    );
    await project.undo('align');
    expect(project.state().calibrations.align.current).toEqual(earlier[0]);
  });

  it('twice stores nothing twice', async () => {
    const project = await newProject();
    await importBundle(project, await openBundle(FORMAT_1));
    expect((await importBundle(project, await openBundle(FORMAT_1))).results).toMatchObject([
      { known: true },
      { known: true },
    ]);
    expect(project.state().calibrations.align.results).toHaveLength(1);
  });

  it("keeps a stale result stale, even where its basis's id is another result's", async () => {
    const [from, to, path] = [await newProject(), await newProject(), newZip()];
    await acceptAlignment(from);
    await acceptFloor(from);
    await acceptAlignment(from);
    await exportProject(from, { kind: 'bundle', path }, { allowStale: true });
    const { results, notes } = await importBundle(to, await openBundle(path));
    expect([results[0].id, notes]).toEqual(['0001-align', [expect.stringMatching(/^Stale: Floor/)]]);
  });
});
