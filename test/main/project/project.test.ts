import { cpSync, existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it } from 'vitest';
import { Project } from '../../../src/main/project/project';
import { IDENTITY } from '../../../src/shared/pose';
import { contentsOf, temporaryFolders } from '../../support/folders';
import { acceptAlignment, acceptFloor, madeUpAlignment } from '../../support/results';

const newFolder = temporaryFolders();
const opened: Project[] = [];
const kept = (project: Project) => (opened.push(project), project);
const create = async () => kept(await Project.create(join(newFolder(), 'robot.boresight'), 'robot'));
const reopen = async (project: Project) => (await project.close(), kept(await Project.open(project.folder)));
afterEach(() => Promise.all(opened.splice(0).map((project) => project.close())));

const described = { calibration: 'align', sourceLabel: 'run', simulated: false, topics: [], durationS: 1 };
const addCapture = (project: Project) =>
  project.addCapture(async (path) => {
    writeFileSync(path, 'scans');
    return { ...described, sizeBytes: 5, sha256: 'hash' };
  });

describe('a project', () => {
  it('has its choices, results and reviews again after a restart', async () => {
    const project = await create();
    const cloud = { name: 'left', xyz: new Float32Array([1, 2, 3]), before: IDENTITY, after: IDENTITY };
    const clouds = [{ ...cloud, residualM: new Float32Array([NaN]), inlier: new Uint8Array([1]) }];
    const review = { frame: 'base_link', clouds, freeAxes: [], plots: [] };
    const { id } = await project.addResult(madeUpAlignment(), review);
    await project.accept(id);
    await project.choose('align', { setup: { guess: 'none' }, settings: { maxScans: '20' } });

    const again = await reopen(project);
    expect(again.state()).toEqual(project.state());
    expect(again.state().calibrations.align).toMatchObject({ current: { id }, settings: { maxScans: 20 } });
    expect(await again.readReview(id)).toEqual(review);
  });

  it('follows its source when both are moved', async () => {
    const project = await create();
    await project.setSource({ kind: 'recording', path: join(project.folder, '..', 'run.mcap') });
    await project.close();
    const moved = join(newFolder(), 'Büro 2');
    renameSync(join(project.folder, '..'), moved);
    const { source } = kept(await Project.open(join(moved, 'robot.boresight'))).state();
    expect(source).toEqual({ kind: 'recording', path: join(moved, 'run.mcap') });
  });

  it('keeps every one of many changes made at once', async () => {
    const project = await create();
    const results = await Promise.all(Array.from({ length: 10 }, () => project.addResult(madeUpAlignment())));
    expect((await reopen(project)).state().calibrations.align.results).toEqual(results);
  });

  it('refuses a bad choice and keeps the old one', async () => {
    const project = await create();
    await expect(project.choose('align', { settings: { maxScans: 0 } })).rejects.toThrow(/maxScans is "0"/);
    await expect(project.choose('align', { setup: { guess: 'psychic' } })).rejects.toThrow(/set-up.*guess/);
    expect(project.state().calibrations.align).toMatchObject({ setup: {}, settings: {} });
  });

  it('refuses a newer format without touching the folder', async () => {
    const folder = newFolder();
    writeFileSync(join(folder, 'project.json'), '{"formatVersion": 2}');
    await expect(Project.open(folder)).rejects.toThrow(/newer Boresight/);
    expect(readdirSync(folder)).toEqual(['project.json']);
    expect(contentsOf(folder)).toEqual({ 'project.json': '{"formatVersion": 2}' });
  });

  it('is not made in a folder that holds other things', async () => {
    const folder = newFolder();
    writeFileSync(join(folder, 'thesis.tex'), '');
    await expect(Project.create(folder, 'robot')).rejects.toThrow(/not empty/);
  });

  it('names a damaged result and opens the rest', async () => {
    const project = await create();
    const [first, second] = [await acceptAlignment(project), await acceptAlignment(project)];
    writeFileSync(join(project.folder, 'results', `${second.id}.json`), '{"verdict"');
    const { warnings, calibrations } = (await reopen(project)).state();
    expect(warnings.join()).toMatch(`${second.id}.json: is not valid JSON`);
    expect(calibrations.align).toMatchObject({ results: [first], current: undefined });
  });

  it('opens the stored example of format 1', async () => {
    const folder = newFolder();
    cpSync(join(import.meta.dirname, '../../fixtures/format-1.boresight'), folder, { recursive: true });
    const project = kept(await Project.open(folder));
    const { calibrations, captures, warnings } = project.state();
    expect(warnings).toEqual([]);
    expect(calibrations.floor).toMatchObject({ current: { calibration: 'floor' }, stale: undefined });
    expect(readFileSync(project.capturePath(captures[0].id)).length).toBe(captures[0].sizeBytes);
    expect((await project.readReview(calibrations.align.current!.id))?.clouds).toHaveLength(2);
  });
});

describe('history', () => {
  it('marks the floor stale when the lidars are replaced, and not after an undo', async () => {
    const project = await create();
    const first = await acceptAlignment(project);
    await acceptFloor(project);
    expect(project.state().calibrations.floor.stale).toBeUndefined();
    await acceptAlignment(project);
    expect(project.state().calibrations.floor.stale).toMatch(/no longer the accepted one/);
    await project.undo('align');
    expect(project.state().calibrations).toMatchObject({ align: { current: first }, floor: { stale: undefined } });
  });

  it('marks a floor stale that was solved before any alignment', async () => {
    const project = await create();
    await acceptFloor(project);
    await acceptAlignment(project);
    expect(project.state().calibrations.floor.stale).toMatch(/before Lidars was accepted/);
  });

  it('accepts no failed result, and discards no accepted one', async () => {
    const project = await create();
    const accepted = await acceptAlignment(project);
    const failed = await project.addResult(madeUpAlignment({ verdict: 'failed', transforms: [] }));
    await expect(project.accept(failed.id)).rejects.toThrow(/failed/);
    await expect(project.discard(accepted.id)).rejects.toThrow(/accepted/);
    expect(project.state().calibrations.align.pending).toEqual(failed);
    await project.discard(failed.id);
    expect((await reopen(project)).state().calibrations.align).toMatchObject({
      results: [accepted],
      pending: undefined,
    });
  });

  it('keeps the capture of an accepted result', async () => {
    const project = await create();
    const { id, sha256 } = await addCapture(project);
    const path = project.capturePath(id);
    await acceptAlignment(project, { provenance: { ...madeUpAlignment().provenance, captures: [{ id, sha256 }] } });
    await expect(project.removeCapture(id)).rejects.toThrow(/was solved from it/);
    await project.undo('align');
    await project.removeCapture(id);
    expect(existsSync(path)).toBe(false);
  });

  it('leaves nothing of a capture that broke off', async () => {
    const project = await create();
    const before = contentsOf(project.folder);
    const capturing = project.addCapture(async (path) => {
      writeFileSync(path, 'half');
      throw new Error('unplugged');
    });
    await expect(capturing).rejects.toThrow('unplugged');
    expect(contentsOf(project.folder)).toEqual(before);
  });
});
