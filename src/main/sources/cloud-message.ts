import { encodeMessage } from '../formats/ros/codec';
import { headerOf } from './simulator/streams';

export const CLOUD_TYPE = 'sensor_msgs/msg/PointCloud2';
const FLOAT32 = 7;

/** CDR bytes of a cloud whose points are float32 fields, one after another. */
export function xyzCloudMessage(
  values: Float32Array,
  stampNs: bigint,
  frame: string,
  names: readonly string[] = ['x', 'y', 'z'],
): Uint8Array {
  return encodeMessage(CLOUD_TYPE, {
    header: headerOf(stampNs, frame),
    height: 1,
    width: values.length / names.length,
    fields: names.map((name, index) => ({ name, offset: 4 * index, datatype: FLOAT32, count: 1 })),
    point_step: 4 * names.length,
    row_step: values.byteLength,
    data: new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
    is_dense: true,
  });
}
