import { fromRows, poseError } from '../../src/shared/pose';
import { expect, newestResult, readJson, test, type App } from './app';
import { inspect } from './looks';

async function captureDemo(app: App, scene: string) {
  await app.press(scene);
  await app.press('Calibrate lidars');
  await app.useFirst(0.5);
  await app.capture();
}

test('a corridor leaves an axis free, which is named and drawn', async ({ app }) => {
  await captureDemo(app, 'Corridor');
  await app.solve();
  await expect(app.verdict).toHaveText('Weak');
  await expect(app.page.getByRole('cell', { name: 'not measured' }).first()).toBeVisible();
  await expect(app.region('3D view').getByText(/^Not measured: /)).toBeVisible();
  await inspect(app, 'corridor');
});

test('a symmetric room offers a rival pose, and picking it solves again from there', async ({ app }) => {
  await captureDemo(app, 'Symmetric room');
  await expect(app.page.getByRole('radio', { name: 'None' })).toBeChecked();
  await app.solve();
  await expect(app.verdict).not.toHaveText('Good');
  await expect(app.button('Accept')).toHaveAttribute('aria-description', /Pick the right pose/);
  const first = newestResult(app.placedProject);

  await app.page.getByRole('radio', { name: /^Rival 1/ }).check();
  await app.drawn();
  await expect(app.button('Accept')).toBeDisabled();
  await inspect(app, 'rival');
  await app.press('Solve again from this pose');
  await expect.poll(() => newestResult(app.placedProject).id).not.toBe(first.id);
  const { distanceM, angleRad } = poseError(
    fromRows(newestResult(app.placedProject).transforms[0].matrix),
    fromRows(first.rivals[0].matrix),
  );
  expect(distanceM).toBeLessThan(0.05);
  expect(angleRad).toBeLessThan(0.02);
  await app.accept();
});

test('the gizmo changes the guess, and two captures go into one solve', async ({ app }) => {
  await captureDemo(app, 'Try the demo robot');
  const guess = app.page.getByRole('group', { name: 'Guess for lidar_right_link' });
  const storedGuess = () =>
    readJson(app.placedProject, 'project.json').calibrations.align.setup.poses?.['/lidar_points_right'];
  await expect(guess).toContainText('From TF');
  await app.press('Adjust');
  const fields = () =>
    Promise.all(
      ['x (mm)', 'y (mm)', 'z (mm)'].map(async (label) => Number(await guess.getByLabel(label).inputValue())),
    );
  const before = await fields();
  await inspect(app, 'lidars-solve');

  // Adjusting centres the view on the handles.
  const { x, y, width, height } = (await app.region('3D view').boundingBox())!;
  await app.page.mouse.move(x + width / 2, y + height / 2);
  await app.page.mouse.down();
  await app.page.mouse.move(x + width / 2 + 20, y + height / 2 - 10, { steps: 3 });
  await app.page.mouse.up();
  await expect(guess).toContainText('Your own guess');
  const after = await fields();
  expect(Math.hypot(...after.map((value, axis) => value - before[axis]))).toBeGreaterThan(100);
  await expect.poll(() => storedGuess()?.[3] * 1000).toBeCloseTo(after[0], 0);

  await app.press('Add a capture');
  await app.press('Capture scans');
  await expect(app.button('Solve now')).toHaveAttribute('aria-description', /hold the same data/);
  await app.page.getByRole('checkbox', { name: /^0002/ }).uncheck();
  await app.press('Add a capture');
  await app.page.getByRole('slider', { name: 'Start of the part' }).press('ArrowRight');
  await app.press('Capture scans');
  await app.solve();
  const { provenance, transforms, verdict } = newestResult(app.placedProject);
  expect(verdict).toBe('good');
  expect(provenance.captures).toHaveLength(2);
  expect(provenance.setup.poses['/lidar_points_right']).toEqual(storedGuess());
  // From the dragged guess the solve comes back to the mount, which is within centimetres of TF.
  expect(Math.hypot(...before.map((value, axis) => value - transforms[0].xyz[axis] * 1000))).toBeLessThan(30);
});
