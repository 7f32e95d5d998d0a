import { expect, test } from 'vitest';
import { beatTimes } from '../support/tables.ts';
import { analysedEcg } from './library.ts';

const peakS = ({ startS, fs, samples }) => startS + samples.indexOf(Math.max(...samples.filter(Number.isFinite))) / fs;

test('the viewer gets leads, the moved reference unless blind, and the chosen signal; a beat crosses an edge', async () => {
  const { call, edit, view, recordingId, analysisId } = await analysedEcg();
  const [beatS] = beatTimes(1);
  const signals = (...channelIds) =>
    call('getSignals', { recordingId, channelIds, span: { start: 0, end: 1 }, bins: 256 });
  await edit({ kind: 'reference-offset', offsetS: 0.25 });
  const [lead, reference] = (await signals('0:0', '1:0')).channels;
  expect(peakS(lead)).toBeCloseTo(beatS, 2);
  expect(peakS(reference)).toBeCloseTo(beatS + 0.25, 2);
  await expect(signals('0:9')).rejects.toThrow('no channel 0:9');

  await edit({ kind: 'blind', blind: true });
  await expect(signals('1:0')).rejects.toThrow('blind');
  await expect(call('getChannelLevels', { recordingId, channelIds: ['1:0'] })).rejects.toThrow('blind');
  expect((await signals('0:0')).channels).toEqual([lead]);

  await edit({ kind: 'decide', windows: [3], verdict: 'reject' });
  const pieces = await call('getChosenSignal', { analysisId, span: { start: 12, end: 38 }, bins: 256 });
  expect(pieces.map(({ start, hasRate }) => `${start} ${hasRate}`)).toEqual(['10 true', '30 false']);

  const beats = async () => (await view()).windows.slice(0, 2).map(({ final }) => final.beats);
  const [first, second] = await beats();
  await edit({ kind: 'beats', window: 0, beats: first.slice(0, -1), into: { window: 1, beats: [10.01, ...second] } });
  expect(await beats()).toEqual([first.slice(0, -1), [10.01, ...second]]);
  await call('undo', { recordingId });
  expect(await beats()).toEqual([first, second]);
});
