import type { ChannelRole } from '../../shared/contract/recording.ts';
import { type Excerpts, mayBeRates, natureOf } from '../../shared/reference/nature.ts';
import type { WaveKind } from '../../shared/reference/wave-kind.ts';
import { isOfAnotherOrgan, isPlainLead, isUnnamed, mayBeCalledRate, roleByName } from '../formats/roles.ts';
import type { SignalFile } from '../formats/signal-file.ts';

const STRETCH_S = 10;
const STRETCHES = 5;
/** Telling a wave's kind runs the beat detector, and an amplifier may have hundreds of channels. */
const MOST_WAVES_TRIED = 16;

async function excerptsOf(file: SignalFile, channel: number): Promise<Excerpts> {
  const { fs, samples } = file.channels[channel];
  const length = Math.min(samples, Math.max(STRETCH_S, Math.round(STRETCH_S * fs)));
  const count = length > 0 ? Math.min(STRETCHES, Math.floor(samples / length)) : 0;
  const stretches: Float64Array[] = [];
  for (let i = 0; i < count; i++)
    stretches.push(await file.read(channel, Math.round(((i + 0.5) * samples) / count - length / 2 - 0.25), length));
  return { fs, stretches };
}

async function waveKind(excerpts: Excerpts): Promise<WaveKind | null> {
  return natureOf(excerpts) === 'wave'
    ? (await import('../../shared/reference/wave-kind.ts')).waveKindOf(excerpts)
    : null;
}

const roleOf = (wave: WaveKind | null): ChannelRole | null => wave && `reference-${wave.kind}`;

/** The role that the name suggests, unless the values say otherwise. A flat lead stays one: it may show an arrest. */
async function checked(role: ChannelRole, name: string, excerpts: Excerpts): Promise<ChannelRole> {
  const nature = natureOf(excerpts);
  if (role === 'reference-rate')
    return mayBeRates(excerpts) || nature !== 'wave' ? role : (roleOf(await waveKind(excerpts)) ?? 'ignored');
  if (nature === 'counter') return 'ignored';
  if (mayBeCalledRate(name) && nature !== 'wave' && mayBeRates(excerpts)) return 'reference-rate';
  return nature !== 'numbers' || (isPlainLead(name) && excerpts.fs >= 50) ? role : 'ignored';
}

const showsSomething = (role: ChannelRole, excerpts: Excerpts): boolean =>
  role === 'reference-rate' ? mayBeRates(excerpts) : role !== 'ignored' && natureOf(excerpts) === 'wave';

/** Of a reference file whose names lead nowhere: the wave that best shows a heart, or else its one column of numbers. */
async function bestUnnamed(file: SignalFile): Promise<[channel: number, role: ChannelRole] | null> {
  const tried = [...file.channels.keys()].filter((i) => !isOfAnotherOrgan(file.channels[i])).slice(0, MOST_WAVES_TRIED);
  const waves: (WaveKind & { channel: number })[] = [];
  const rates: number[] = [];
  for (const channel of tried) {
    const excerpts = await excerptsOf(file, channel);
    const wave = await waveKind(excerpts);
    if (wave) waves.push({ ...wave, channel });
    else if (isUnnamed(file.channels[channel]) && natureOf(excerpts) === 'numbers' && mayBeRates(excerpts))
      rates.push(channel);
  }
  const [best] = waves.sort((a, b) => b.share - a.share || a.kind.localeCompare(b.kind));
  if (best) return [best.channel, `reference-${best.kind}`];
  return rates.length === 1 ? [rates[0], 'reference-rate'] : null;
}

/** Each channel's role, by its name and by its content. */
export async function judgeRoles(file: SignalFile, isReference: boolean): Promise<ChannelRole[]> {
  const roles = file.channels.map((channel) => roleByName(channel, isReference));
  const isLive = roles.map(() => false);
  const judge = async (channel: number, role: ChannelRole): Promise<void> => {
    const excerpts = await excerptsOf(file, channel);
    roles[channel] = await checked(role, file.channels[channel].name, excerpts);
    isLive[channel] = showsSomething(roles[channel], excerpts);
  };
  for (const [channel, role] of roles.entries())
    if (role !== 'ignored' && role !== 'camera') await judge(channel, role);
  if (!isReference) {
    if (roles.some((role) => role !== 'ignored' && !role.startsWith('reference'))) return roles;
    for (const [channel, info] of file.channels.entries())
      if (roles[channel] === 'ignored' && isUnnamed(info)) await judge(channel, 'ecg');
    return roles;
  }
  // A lead that was never attached must not stand before a finger sensor that was.
  if (isLive.includes(true)) return roles.map((role, channel) => (isLive[channel] ? role : 'ignored'));
  const found = await bestUnnamed(file);
  return found ? roles.map((_, channel) => (channel === found[0] ? found[1] : 'ignored')) : roles;
}

/** What kind of reference the channel is that the user named as such. Null where it can be none. */
export async function referenceRoleOf(file: SignalFile, channel: number): Promise<ChannelRole | null> {
  const info = file.channels[channel];
  const excerpts = await excerptsOf(file, channel);
  const named = roleByName(info, true);
  const role = named === 'ignored' ? named : await checked(named, info.name, excerpts);
  if (role !== 'ignored') return role;
  return (
    roleOf(await waveKind(excerpts)) ??
    (natureOf(excerpts) !== 'counter' && mayBeRates(excerpts) ? 'reference-rate' : null)
  );
}
