interface Scalar {
  sizeBytes: number;
  read(view: DataView, at: number, littleEndian: boolean): number;
}

export const SCALARS = {
  int8: { sizeBytes: 1, read: (view, at) => view.getInt8(at) },
  uint8: { sizeBytes: 1, read: (view, at) => view.getUint8(at) },
  int16: { sizeBytes: 2, read: (view, at, little) => view.getInt16(at, little) },
  uint16: { sizeBytes: 2, read: (view, at, little) => view.getUint16(at, little) },
  int32: { sizeBytes: 4, read: (view, at, little) => view.getInt32(at, little) },
  uint32: { sizeBytes: 4, read: (view, at, little) => view.getUint32(at, little) },
  int64: { sizeBytes: 8, read: (view, at, little) => Number(view.getBigInt64(at, little)) },
  uint64: { sizeBytes: 8, read: (view, at, little) => Number(view.getBigUint64(at, little)) },
  float32: { sizeBytes: 4, read: (view, at, little) => view.getFloat32(at, little) },
  float64: { sizeBytes: 8, read: (view, at, little) => view.getFloat64(at, little) },
} satisfies Record<string, Scalar>;

export type ScalarType = keyof typeof SCALARS;

export const isScalarType = (name: string): name is ScalarType => Object.hasOwn(SCALARS, name);
