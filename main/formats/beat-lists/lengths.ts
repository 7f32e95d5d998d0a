const BEAT_S = { shortest: 0.2, longest: 3 };

export const finite = (values: Float64Array): Float64Array => values.filter(Number.isFinite);

export const stepsOf = (values: Float64Array): Float64Array => values.subarray(1).map((value, i) => value - values[i]);

export const isBeatLength = (lengthS: number): boolean => lengthS >= BEAT_S.shortest && lengthS <= BEAT_S.longest;
