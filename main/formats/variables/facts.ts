import { DAY_S } from '../../../shared/time/zones.ts';
import type { StatedStart } from '../../files/stated-start.ts';
import { isRate, isWave, plainName } from '../roles.ts';
import { startOf } from '../table/clock-cells.ts';
import { PER_SECOND, timeUnitOf, unixUnitOf } from '../table/time-units.ts';
import { isMatrix, isText, lengthOf, type Matrix, type Named, type Text, type Variable, widthOf } from './variable.ts';

const RATE_NAME =
  /^(fs|sr|srate|sfreq|fsample|freq|fps|(sampl(e|ing)|frame) ?(rate|freq\w*)|samples per second)( hz)?$/;
/** As a variable of its own, one of these may as well be a heart rate. */
const RATE_ATTRIBUTE = /^(rate|frequency|hz)( hz)?$/;
const INTERVAL_NAME = /^(?:dt|isi|(?:sampl(?:e|ing)|time) ?(?:interval|period|step))(?: (\w+))?$/;
/** With no unit, a longer interval is not in seconds. */
const LONGEST_BARE_INTERVAL = 0.2;
const TIME_NAME =
  /^(?:t|ts|(?:tick ?)?times?|time ?(?:stamps?|vec(?:tor)?|axis))(?: block\d+)?(?: (s|sec|seconds|ms|us|ns))?$/;
const START_NAME = /^((session|recording|acquisition) ?)?(start ?(date ?)?(time)?( ?stamp)?|t0)( (utc|unix|ms|s))?$/;
const PATIENT_NAME = /^(patient|subject)( ?(id|name))?$/;
const PLAIN_FIELD = /^(data|sig(nal)?|samples|val(ues?)?|raw|wave(form)?|[vxy])$/i;
const LABELS_NAME = /label|name|chan|lead|title|columns|items/i;
/** A vector that is shorter than this share of a signal lists settings or beats, and has no rate of its own. */
const RIVAL_SHARE = 0.01;
/** MATLAB's serial date of 1 January 1970. */
const DATENUM_1970 = 719_529;

/** How closely a variable belongs to a signal: the lower, the closer. */
export const NEAR = { attribute: 0, namedAfter: 1, sibling: 2, above: 3, elsewhere: 4 };

export interface Fact<Value> {
  value: Value;
  nearness: number;
}

const isWithin = (path: string[], outer: string[]): boolean => outer.every((name, i) => path[i] === name);
const pathOf = ({ parents, name }: Named): string[] => [...parents, name];
const isSamePath = (a: string[], b: string[]): boolean => a.length === b.length && isWithin(a, b);
const scalarOf = (variable?: Variable): number | undefined =>
  variable && isMatrix(variable) && variable.values?.length === 1 ? variable.values[0] : undefined;

export function datenumStart(days: number): StatedStart | null {
  const seconds = Math.round(1000 * DAY_S * (days - DATENUM_1970)) / 1000;
  return seconds > 0 && seconds < 4e9 ? { kind: 'local', seconds } : null;
}

function startIn(variable: Variable): StatedStart | null {
  if (isText(variable)) return startOf(variable.strings[0] ?? '');
  const number = scalarOf(variable) ?? 0;
  const unit = unixUnitOf(number);
  return unit ? { kind: 'unix', seconds: number / PER_SECOND[unit] } : datenumStart(number);
}

/** What a file's small variables and attributes say about its signals. */
export class Facts {
  readonly #variables: { variable: Variable; plain: string }[];
  /** By the path of each signal, and of each group around it. */
  readonly #signalsUnder = new Map<string, Matrix[]>();
  /** Such as `data`, where there is an `ecg.data`. */
  readonly #fieldsOfWaves: Set<string>;

  constructor(variables: Variable[], signals: Matrix[]) {
    this.#variables = variables.map((variable) => ({ variable, plain: plainName(variable.name) }));
    this.#fieldsOfWaves = new Set(signals.flatMap(({ name, parents }) => (isWave(parents.at(-1) ?? '') ? name : [])));
    for (const signal of signals)
      for (const depth of pathOf(signal).keys()) {
        const key = `${pathOf(signal).slice(0, depth + 1)}`;
        this.#signalsUnder.set(key, [...(this.#signalsUnder.get(key) ?? []), signal]);
      }
  }

  /** In `ppg.data` it is the struct that names the signal. */
  nameOf(signal: Matrix): string {
    const stated = this.#text(signal, /^(name|label)$/);
    if (stated && widthOf(signal) === 1 && !isWave(signal.name) && stated !== 'N.') return stated;
    const parent = signal.parents.at(-1);
    if (!parent || !PLAIN_FIELD.test(signal.name)) return signal.name;
    return isRate(parent, '') || this.#fieldsOfWaves.has(signal.name) ? parent : signal.name;
  }

  /** Undefined too where the nearest rates disagree. */
  rateOf(signal: Matrix): Fact<number> | undefined {
    const positive = (variable: Variable): number | undefined => {
      const value = isText(variable) ? Number(variable.strings.join().replace(/ ?hz$/i, '')) : scalarOf(variable);
      return value && value > 0 && Number.isFinite(value) ? value : undefined;
    };
    const rates = [
      this.#about(signal, RATE_NAME, positive),
      this.#about(signal, RATE_ATTRIBUTE, (variable) => (variable.isAttribute ? positive(variable) : undefined)),
      this.#about(signal, INTERVAL_NAME, (variable, [, unit]) => this.#perSecond(variable, unit)),
    ].reduce((best, found) => (found[0]?.nearness < (best[0]?.nearness ?? Number.POSITIVE_INFINITY) ? found : best));
    return rates.every(({ value }) => value === rates[0].value) ? rates[0] : undefined;
  }

  /** The vector of its samples' times, and their unit where one is stated. */
  timeOf(signal: Matrix): { vector: Matrix; unit: string } | undefined {
    if (TIME_NAME.test(plainName(signal.name))) return undefined;
    const fits = (variable: Variable): variable is Matrix =>
      isMatrix(variable) && !variable.isAttribute && widthOf(variable) === 1 && lengthOf(variable) === lengthOf(signal);
    return this.#about(signal, TIME_NAME, (vector, [, unit = '']) =>
      fits(vector) ? { vector, unit: this.#text(vector, /^units?$/) ?? unit } : undefined,
    )[0]?.value;
  }

  startOf(signal: Matrix): StatedStart | undefined {
    return this.#about(signal, START_NAME, (variable) => startIn(variable) ?? undefined)[0]?.value;
  }

  /** Neurodata Without Borders puts this beside a signal, in seconds from the session's start. */
  delayOf(signal: Matrix): number {
    const [found] = this.#about(signal, /^starting time$/, scalarOf);
    return (found?.nearness === NEAR.sibling && Number.isFinite(found.value) && found.value) || 0;
  }

  labelsOf(signal: Matrix): string[] {
    const [name, width] = [this.nameOf(signal), widthOf(signal)];
    if (width === 1) return (PLAIN_FIELD.test(name) && this.#list(signal, /^labels$/, NEAR.sibling)) || [name];
    const colours = width === 3 && /rgb/i.test(name) ? ['R', 'G', 'B'] : undefined;
    // pandas calls them block0_values and block0_items.
    const block = /^block\d+/.exec(name)?.[0];
    const labels = this.#list(signal, block ? new RegExp(`^${block} items$`) : LABELS_NAME, NEAR.elsewhere);
    return labels ?? colours ?? Array.from({ length: width }, (_, i) => `${name} ${i + 1}`);
  }

  unitsOf(signal: Matrix): string[] {
    const one = this.#text(signal, /^units?$/) ?? '';
    return this.#list(signal, /^units?$/, NEAR.sibling) ?? Array(widthOf(signal)).fill(one);
  }

  /** From stored to physical values, by the attributes of NetCDF and of Neurodata Without Borders. */
  scaleOf(signal: Matrix): ((stored: number) => number) | null {
    const [gain, offset, missing] = [
      /^(scale( factor)?|conversion)$/,
      /^(add )?offset$/,
      /^(fillvalue|missing value)$/,
    ].map((name) => scalarOf(this.#attribute(signal, name)));
    if (!gain && missing === undefined) return null;
    return (stored) => (stored === missing ? Number.NaN : gain ? stored * gain + (offset ?? 0) : stored);
  }

  patient(): string | undefined {
    const said = this.#variables.flatMap(({ variable, plain }) =>
      PATIENT_NAME.test(plain) ? ((isText(variable) ? variable.strings[0] : scalarOf(variable)) ?? []) : [],
    );
    return said.join(' ') || undefined;
  }

  #attribute(owner: Named, name: RegExp): Variable | undefined {
    const path = pathOf(owner);
    return this.#variables.find(({ variable, plain }) => name.test(plain) && isSamePath(variable.parents, path))
      ?.variable;
  }

  #text(owner: Named, name: RegExp): string | undefined {
    const found = this.#attribute(owner, name);
    return found && isText(found) && found.strings.length === 1 ? found.strings[0] : undefined;
  }

  /** One string for each channel. */
  #list(signal: Matrix, name: RegExp, furthest: number): Text['strings'] | undefined {
    const [found] = this.#about(signal, name, (variable) => {
      const strings = isText(variable) ? variable.strings : [];
      const parts = strings.length === 1 && variable.isAttribute ? strings[0].split(/ *[,;] */) : strings;
      return parts.length === widthOf(signal) ? parts : undefined;
    });
    return found?.nearness <= furthest ? found.value : undefined;
  }

  /** AcqKnowledge gives the unit of `isi` as `isi_units`. */
  #perSecond(interval: Variable, namedUnit?: string): number | undefined {
    const value = scalarOf(interval) ?? 0;
    const beside = this.#variables.find(({ plain }) => plain === `${plainName(interval.name)} units`)?.variable;
    const stated = namedUnit ?? this.#text(interval, /^units?$/) ?? (beside && isText(beside) ? beside.strings[0] : '');
    const unit = stated ? timeUnitOf(stated) : value <= LONGEST_BARE_INTERVAL && 's';
    return unit && value > 0 && Number.isFinite(value) ? Number((PER_SECOND[unit] / value).toPrecision(12)) : undefined;
  }

  /** Null for what belongs to another signal. */
  #nearness({ parents, isAttribute }: Variable, signal: Matrix): number | null {
    if (isAttribute && isSamePath(parents, pathOf(signal))) return NEAR.attribute;
    if (isSamePath(parents, signal.parents)) return NEAR.sibling;
    if (isWithin(signal.parents, parents)) return NEAR.above - parents.length / 100;
    const owner = parents.at(-1) ?? '';
    const isRival = (other: Matrix): boolean =>
      isAttribute || (lengthOf(other) !== lengthOf(signal) && lengthOf(other) >= RIVAL_SHARE * lengthOf(signal));
    if (isWave(owner) || isRate(owner, '') || this.#signalsUnder.get(`${parents}`)?.some(isRival)) return null;
    return isAttribute && isSamePath(parents.slice(0, -1), signal.parents) ? NEAR.sibling : NEAR.elsewhere;
  }

  /** The values of the nearest variables that have such a name, alone or joined to the signal's as in `fs_ecg`. */
  #about<Value>(
    signal: Matrix,
    name: RegExp,
    valueIn: (variable: Variable, match: string[]) => Value | undefined,
  ): Fact<Value>[] {
    const ownNames = [signal.name, this.nameOf(signal)].map(plainName).filter(Boolean);
    const found = this.#variables.flatMap(({ variable, plain }) => {
      const alone = name.exec(plain);
      const own = alone ? undefined : ownNames.find((own) => plain.includes(own));
      const match = own ? name.exec(plain.replace(own, '').replace(/ +/g, ' ').trim()) : alone;
      const value = match ? valueIn(variable, match) : undefined;
      const nearness = value === undefined ? null : own ? NEAR.namedAfter : this.#nearness(variable, signal);
      return value === undefined || nearness === null ? [] : [{ value, nearness }];
    });
    const nearest = found.reduce((least, { nearness }) => Math.min(least, nearness), Number.POSITIVE_INFINITY);
    return found.filter(({ nearness }) => nearness === nearest);
  }
}
