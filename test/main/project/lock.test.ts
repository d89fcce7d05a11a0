import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Project } from '../../../src/main/project/project';
import { boresight } from '../../support/cli';
import { contentsOf, temporaryFolders } from '../../support/folders';
import { acceptAlignment } from '../../support/results';

const newFolder = temporaryFolders();
const kept = (project: Project) => (onTestFinished(() => project.close()), project);
const create = async () => kept(await Project.create(join(newFolder(), 'robot.boresight'), 'robot'));
const lockOf = ({ folder }: Project) => join(folder, '.lock');
const age = (path: string, ageS: number) => utimesSync(path, Date.now() / 1000 - ageS, Date.now() / 1000 - ageS);

describe('the lock', () => {
  it('admits one writer, and readers beside it', async () => {
    const project = await create();
    const { id } = await acceptAlignment(project);
    const { status, stderr } = await boresight('project', 'accept', project.folder, id);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/open in another/)]);
    await expect(Project.open(project.folder, { readOnly: 'if-need-be' })).rejects.toThrow(/open in another/);
    const reader = await Project.open(project.folder, { readOnly: true });
    await expect(reader.rename('other')).rejects.toThrow(/not open for writing/);
  });

  it.each([
    ['a dead process on this machine', { pid: spawnSync(process.execPath, ['-v']).pid }, 0],
    ['a process that died before it signed', undefined, 0],
    ['another machine, long ago', { host: 'elsewhere' }, 60],
    ['another time zone', { host: 'elsewhere' }, -3600],
  ])('is recovered from %s, along with its unfinished work', async (_, owner, ageS) => {
    const dead = await create();
    const signed = JSON.parse(readFileSync(lockOf(dead), 'utf8'));
    await dead.close();
    mkdirSync(join(dead.folder, '.scratch'));
    writeFileSync(lockOf(dead), owner ? JSON.stringify({ ...signed, ...owner }) : '');
    age(lockOf(dead), ageS);
    await kept(await Project.open(dead.folder)).rename('recovered');
    expect(existsSync(join(dead.folder, '.scratch'))).toBe(false);
  });

  it('does not hold a copy that was made of an open project', async () => {
    const copy = join(newFolder(), 'Büro 2', 'copy of robot é.boresight');
    const original = await create();
    const { id } = await acceptAlignment(original);
    cpSync(original.folder, copy, { recursive: true });
    expect(kept(await Project.open(copy)).state().calibrations.align.current?.id).toBe(id);
  });

  it('keeps a window that slept from writing over the one that took its place', async () => {
    const sleeper = await create();
    age(lockOf(sleeper), 60);
    const second = kept(await Project.open(sleeper.folder));
    await acceptAlignment(second);
    const before = contentsOf(second.folder);
    await expect(acceptAlignment(sleeper)).rejects.toThrow(/taken over/);
    await sleeper.close();
    expect(contentsOf(second.folder)).toEqual(before);
  });

  it('lets at most one write of many that recover it at once', async () => {
    const dead = await create();
    age(lockOf(dead), 60);
    const opened = await Promise.allSettled(Array.from({ length: 8 }, () => Project.open(dead.folder).then(kept)));
    const writes = await Promise.allSettled(
      opened.flatMap((each) => ('value' in each ? acceptAlignment(each.value) : [])),
    );
    expect(writes.filter(({ status }) => status === 'fulfilled').length).toBeLessThanOrEqual(1);
  });
});

describe('a project that others have touched', () => {
  it('keeps an edit that was made while it was open', async () => {
    const project = await create();
    const path = join(project.folder, 'project.json');
    writeFileSync(path, readFileSync(path, 'utf8').replace('"name": "robot"', '"name": "edited"'));
    await expect(acceptAlignment(project)).rejects.toThrow(/changed by another program/);
    expect(readFileSync(path, 'utf8')).toContain('edited');
  });

  it.each([
    [[0x8a, 0x6b, 0x6f, 0x64, 0x61, 0x20, 0x96, 0x20, 0xe9, 0x20, 0x80], 'Škoda – é €'],
    [[0xf0, 0xee, 0xe1, 0xee, 0xf2], 'line 1 is in a code page that cannot be told. Save the file as UTF-8.'],
    [[0x83, 0x8d, 0x83, 0x7b], 'Save the file as UTF-8.'],
    [[0x42, 0x81, 0x72, 0x6f], 'Save the file as UTF-8.'],
  ])('reads a name in Windows-1252, and refuses other code pages, case %#', async (name, expected) => {
    const folder = newFolder();
    const text = `{"formatVersion":1,"robot":{"name":"${String.fromCharCode(...name)}"},"captures":[],"calibrations":{},"serial":0}`;
    writeFileSync(join(folder, 'project.json'), text, 'latin1');
    const opening = Project.open(folder, { readOnly: true });
    expect(await opening.then((project) => project.state().robotName, String)).toContain(expected);
  });

  it('writes and removes nothing outside itself', async () => {
    const [project, outside] = [await create(), newFolder()];
    writeFileSync(join(outside, 'thesis.tex'), 'kept');
    mkdirSync(join(project.folder, 'robot'));
    symlinkSync(outside, join(project.folder, 'robot/meshes'));
    symlinkSync(outside, join(project.folder, 'results'));
    await expect(project.setUrdf('<robot/>')).rejects.toThrow(/link that leaves the project/);
    await expect(acceptAlignment(project)).rejects.toThrow(/link that leaves the project/);
    await expect(project.setImported('../../escaped', '')).rejects.toThrow(/outside the project/);
    expect(contentsOf(outside)).toEqual({ 'thesis.tex': 'kept' });
  });
});
