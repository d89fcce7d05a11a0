import { closeSync, fstatSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { openSpoolFile, readParcel, Spool } from '../../../../src/main/sources/ros/spool';

it('gives every parcel back whole, and stays bounded however far the reader lags', () => {
  const holds = (sizes: number[]) => {
    const fd = openSpoolFile();
    const [spool, unread] = [new Spool(fd, 300), []];
    sizes.forEach((size, index) => {
      const data = Buffer.alloc(Math.max(size, 0), index);
      const parcel = size > 0 && spool.put(data);
      if (parcel) unread.push({ parcel, data });
      else if (size > 0) expect(unread).not.toEqual([]);
      for (const oldest of size > 0 ? [] : unread.splice(0, 1)) {
        expect(Buffer.compare(readParcel(fd, oldest.parcel), oldest.data)).toBe(0);
        spool.free(oldest.parcel);
      }
    });
    expect(fstatSync(fd).size).toBeLessThanOrEqual(400);
    closeSync(fd);
  };
  fc.assert(fc.property(fc.array(fc.integer({ min: -70, max: 100 }), { minLength: 60 }), holds), {
    seed: 1,
    numRuns: 40,
  });
});
