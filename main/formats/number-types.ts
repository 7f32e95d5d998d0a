export interface NumberType {
  bytes: number;
  at(view: DataView, position: number, isLittleEndian: boolean): number;
}

const type = (bytes: number, at: NumberType['at']): NumberType => ({ bytes, at });

export const NUMBER_TYPES = {
  int8: type(1, (view, at) => view.getInt8(at)),
  uint8: type(1, (view, at) => view.getUint8(at)),
  int16: type(2, (view, at, little) => view.getInt16(at, little)),
  uint16: type(2, (view, at, little) => view.getUint16(at, little)),
  int24: type(
    3,
    (view, at, little) => 256 * view.getInt16(at + Number(little), little) + view.getUint8(little ? at : at + 2),
  ),
  int32: type(4, (view, at, little) => view.getInt32(at, little)),
  uint32: type(4, (view, at, little) => view.getUint32(at, little)),
  int64: type(8, (view, at, little) => Number(view.getBigInt64(at, little))),
  uint64: type(8, (view, at, little) => Number(view.getBigUint64(at, little))),
  float32: type(4, (view, at, little) => view.getFloat32(at, little)),
  float64: type(8, (view, at, little) => view.getFloat64(at, little)),
};

export const viewOf = ({ buffer, byteOffset, length }: Uint8Array): DataView =>
  new DataView(buffer, byteOffset, length);

/** The numbers that start every `stride` bytes, as many as there are. */
export function numbersIn(
  bytes: Uint8Array,
  type: NumberType,
  isLittleEndian: boolean,
  stride = type.bytes,
): Float64Array {
  const view = viewOf(bytes);
  const values = new Float64Array(Math.max(0, Math.floor((bytes.length - type.bytes) / stride) + 1));
  for (let i = 0; i < values.length; i++) values[i] = type.at(view, i * stride, isLittleEndian);
  return values;
}
