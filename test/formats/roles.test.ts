import { expect, test } from 'vitest';
import { roleByName } from '../../main/formats/roles.ts';

const roles = (names, { isReference = false, fs = 250 } = {}) =>
  names.map((name) => roleByName({ name, unit: '', fs }, isReference));

test.each(
  Object.entries({
    ecg: [
      'MLII',
      'aVR',
      'V5',
      'ECG 2',
      'EKG',
      'Lead III',
      'Ableitung II',
      'CM5',
      'SNUADC/ECG_II',
      'NOM_ECG_ELEC_POTL_II',
      'Shimmer_ECG_LL-RA_24BIT_CAL',
    ],
    cecg: ['cECG1', 'cecg_back'],
    tecg: ['tECG'],
    camera: ['R', 'green', 'mean_B', 'IR'],
    'reference-ecg': ['ref ECG', 'ECG_ref'],
    'reference-ppg': ['PLETH', 'bvp', 'Pulse', 'NOM_PLETH', 'SpO2 wave'],
    'reference-rate': [
      'HR',
      'heart_rate',
      'HeartRate',
      'ECG HR',
      'ppg_hr',
      'HR_ref',
      'Solar8000/PLETH_HR',
      'NOM_ECG_CARD_BEAT_RATE',
      'NOM_PLETH_PULS_RATE',
      'SpO2_PR',
    ],
    ignored: [
      'RESP',
      'SpO2',
      'ABP',
      'HRV',
      'PR interval',
      'ECG quality',
      'ECG resp',
      'Solar8000/PLETH_SPO2',
      'NOM_PULS_OXIM_SAT_O2',
      'HR alarm limit',
      'HRConfidence',
      'RR (bpm)',
    ],
  }),
)('%s is guessed from its names', (role, names) => {
  expect(roles(['II', ...names]).slice(1)).toEqual(names.map(() => role));
});

test('a slow "Pulse" is a rate', () => {
  expect(roles(['Pulse'], { fs: 1 })).toEqual(['reference-rate']);
});

test('leads in a reference file are the reference', () => {
  expect(roles(['II', 'G'], { isReference: true })).toEqual(['reference-ecg', 'ignored']);
});
