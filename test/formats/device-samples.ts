import { range } from './support.ts';

// Small exports in the makers' layouts, each with the same made-up samples.

export const SAMPLES = range(640, (i) => ((i * 37) % 41) / 8 - 2);
export const START_S = Date.parse('2024-03-05T10:15:00Z') / 1000;

const table = (head, rowAt) => [...head, ...SAMPLES.map(rowAt)].join('\r\n');
const iso = (timeS) => new Date(Math.round(1000 * (START_S + timeS))).toISOString().slice(0, -1);
const philips = (timeS) => `05-03-2024 ${iso(timeS).slice(11)}`;
const comma = (value) => value.toFixed(3).replace('.', ',');
const zeros = (count, separator) => range(count, () => '0.0').join(separator);
/** When the packet of 40 that holds a sample at 250 Hz arrived. */
const arrival = (i) => 0.16 * Math.floor(i / 40) + 0.0001 * (i % 40) + 0.004 * (Math.floor(i / 40) % 3);

const UNIX = { kind: 'unix', seconds: START_S };
const LOCAL = { kind: 'local', seconds: START_S };

export const labChartBlock = (laterS = 0, titles = 'ECG\tPressure') =>
  table(
    [
      'Interval=\t0.004 s',
      `ExcelDateTime=\t${((START_S + laterS) / 86_400 + 25_569).toExponential(16)}\t05/03/2024 ${iso(laterS).slice(11)}`,
      'TimeFormat=\tStartOfBlock',
      'DateFormat=\t',
      `ChannelTitle=\t${titles}`,
      'Range=\t2.000 mV\t10.000 V',
      'UnitName=\t*\tmmHg',
      'TopValue=\t*\t180.80',
    ],
    (value, i) => `${i / 250}\t${value}\t${90 + (i % 9)}${i === 300 ? '\t#* Drug given ' : ''}`,
  );

const watch = (head, write) => table([...head, ''], write);
const biopacHead = ['C:\\lab\\rest.acq', '4 msec/sample', '2 channels', 'ECG (.5 - 35 Hz)', 'mV', 'RSP100C', 'Volts'];
const openBciHead = ['%OpenBCI Raw EEG Data', '%Number of channels = 4', '%Sample Rate = 250.0 Hz'];
const exg = (count) => range(count, (i) => `EXG Channel ${i}`);

/** By file name: the text, and what it must give. The first channel has the samples. */
export const DEVICE_SAMPLES = {
  'labchart.txt': [labChartBlock(), { names: ['ECG', 'Pressure'], units: ['mV', 'mmHg'], fs: 250, start: LOCAL }],
  'labchart-no-time.txt': [
    table(['Interval=\t0,002 s', 'ChannelTitle=\tEKG', 'Range=\t10,000 V'], comma),
    { names: ['EKG'], units: ['V'], fs: 500 },
  ],
  'biopac.txt': [
    table(
      [...biopacHead, 'min\tCH1\tCH40\t', '\t640\t640\t'],
      (value, i) => `${(i / 15_000).toPrecision(6)}\t${value}\t0\t`,
    ),
    { names: ['ECG (.5 - 35 Hz)', 'RSP100C'], units: ['mV', 'Volts'], fs: 250 },
  ],
  'biopac-no-time.csv': [
    table(
      ['Recording on: 2024-03-05 10:15:00.000', ...biopacHead, 'CH1,CH2,', '640 samples,640 samples,'],
      (value) => `${value},0,`,
    ),
    { names: ['ECG (.5 - 35 Hz)', 'RSP100C'], fs: 250, start: LOCAL },
  ],
  'shimmer.csv': [
    table(
      ['"sep=,"', 'S_1_TimestampSync_Unix_CAL,S_1_ECG_LL-RA_24BIT_CAL,S_1_Accel_LN_X_CAL,', 'ms,mV,m/(s^2),'],
      (value, i) => `${(1000 * (START_S + i / 51.2)).toExponential(15).replace('e+', 'E')},${value},9.8,`,
    ),
    { names: ['S_1_ECG_LL-RA_24BIT_CAL', 'S_1_Accel_LN_X_CAL'], units: ['mV', 'm/(s^2)'], fs: 51.2, start: UNIX },
  ],
  'openbci-4.txt': [
    table(
      [...openBciHead, '%First Column = SampleIndex', '%Last Column = Timestamp '],
      (value, i) =>
        `${i % 256}, ${value}, ${zeros(6, ', ')}, ${iso(arrival(i)).slice(11)}, ${Math.round(1000 * (START_S + arrival(i)))}`,
    ),
    { names: [...exg(4), 'Other 0', 'Other 1', 'Other 2'], fs: 250, start: UNIX },
  ],
  'openbci-6.txt': [
    table(
      [...openBciHead, 'Sample Index, EXG Channel 0, Timestamp, Marker Channel, Timestamp (Formatted)'],
      (value, i) => `${i % 256}.0, ${value}, ${START_S + arrival(i)}, 0.0, ${iso(3600 + arrival(i)).replace('T', ' ')}`,
    ),
    { names: ['EXG Channel 0', 'Marker Channel'], units: ['µV', ''], fs: 250, start: { ...UNIX, zone: '+01:00' } },
  ],
  'brainflow.csv': [
    table(
      [],
      (value, i) => `${i % 256}.000000\t${value}\t${zeros(11, '\t')}\t${(START_S + arrival(i)).toFixed(6)}\t0.0`,
    ),
    { names: [...exg(4), ...range(8, (i) => `Other ${i}`), 'Marker'], fs: 250, start: UNIX },
  ],
  'polar-logger.txt': [
    table(
      ['Phone timestamp;sensor timestamp [ns];timestamp [ms];ecg [uV]'],
      (value, i) => `${iso(i / 130)};${599_616_000e9 + Math.round((i * 1e9) / 130)};${(i * 1000) / 130};${value}`,
    ),
    { names: ['ecg'], units: ['uV'], fs: 130, start: LOCAL, startUnixS: null },
  ],
  'polar-optical.txt': [
    table(
      ['Phone timestamp;sensor timestamp [ns];channel 0;ambient'],
      (value, i) => `${iso(Math.floor(i / 45) / 3)};${599_616_000e9 + Math.round((i * 1e9) / 135)};${value};7`,
    ),
    { names: ['PPG 0', 'ambient'], fs: 135, start: LOCAL },
  ],
  'polar-sdk.txt': [
    table(['TIMESTAMP ECG(microV)'], (value, i) => `${599_616_000e9 + Math.round((i * 1e9) / 130)} ${value}`),
    { names: ['ECG'], fs: 130, start: { kind: 'uptime', seconds: 599_616_000 } },
  ],
  'ecg-logger.csv': [
    table(
      ['time,ecg,hr,rr,marker'],
      (value, i) => `${1e9 * (START_S + i / 130)},${value}${i % 130 === 99 ? ',60,1000' : ''}`,
    ),
    { names: ['ecg', 'hr', 'rr', 'marker'], fs: 130, start: UNIX },
  ],
  'BVP.csv': [table([`${START_S}.000000`, '64.000000'], String), { names: ['BVP'], fs: 64, start: UNIX }],
  'wrist.csv': [table(['2024-03-05 10:15:00', '1.0'], String), { names: ['HR'], units: ['bpm'], fs: 1, start: UNIX }],
  'watch.csv': [
    watch(
      [
        'Name,Ann Example',
        'Date of Birth,"1 Jan 1970"',
        'Recorded Date,2024-03-05 11:15:00 +0100',
        'Device,"Watch6,2"',
        'Sample Rate,512 hertz',
        '',
        'Lead,Lead I',
        'Unit,µV',
      ],
      (value) => value.toFixed(3),
    ),
    { names: ['Lead I'], units: ['µV'], fs: 512, start: { ...UNIX, zone: '+01:00' }, patient: 'Ann Example' },
  ],
  'watch-de.csv': [
    watch(
      [
        'Name,',
        'Geburtstag,"01.01.1970"',
        'Aufzeichnungsdatum,2024-03-05 11:15:00 +0100',
        'Messrate,"511,922 Hertz"',
        'Ableitung,Ableitung I',
        'Einheit,µV',
      ],
      (value) => String(value).replace('.', ','),
    ),
    { names: ['Lead I'], fs: 511.922, patient: undefined },
  ],
  'vitaldb.csv': [
    table(['Time,SNUADC/ECG_II'], (value, i) => `${i < 2 || i === 639 ? i / 500 : ''},${value}`),
    { names: ['SNUADC/ECG_II'], fs: 500 },
  ],
  'NOM_PLETHWaveExport.csv': [
    table(
      [],
      (value, i) => `${philips(0.256 * (i >> 5))},${4096 + 2048 * (i >> 5)},${philips(3 + (i >> 7))},${value},`,
    ),
    { names: ['NOM_PLETH'], fs: 125, start: LOCAL },
  ],
  'philips-comma.csv': [
    table(
      [],
      (value, i) => `${philips(0.256 * (i >> 6))},${2048 * (i >> 6)},${philips(3)},${String(value).replace('.', ',')},`,
    ),
    { names: ['column 2'], fs: 250, start: LOCAL },
  ],
  'MPDataExport.csv': [
    table(
      ['Time,RelativeTime,SystemLocalTime,NOM_ECG_CARD_BEAT_RATE,NOM_PULS_OXIM_SAT_O2'],
      (value, i) => `${philips(i)},${8000 * i},${philips(i + 3)},${value},-`,
    ),
    { names: ['NOM_ECG_CARD_BEAT_RATE', 'NOM_PULS_OXIM_SAT_O2'], fs: 1, start: LOCAL },
  ],
  'comments.txt': [
    table(
      [
        '# Patient ID: 4711',
        '# Date: 25/03/2024',
        '# Start: 10:15:00',
        '# Sampling Rate (Hz):= 250.00',
        '# Labels:= ECG',
      ],
      String,
    ),
    { names: ['ECG'], fs: 250, start: { kind: 'local', seconds: START_S + 20 * 86_400 }, patient: '4711' },
  ],
  'row.txt': [`# fs = 1 kHz\nII, ${SAMPLES.join(', ')}`, { names: ['II'], fs: 1000 }],
};
