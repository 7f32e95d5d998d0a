import type { Settings } from '../../shared/contract/api.ts';
import type { Database } from './database.ts';

export const DEFAULT_SETTINGS: Settings = {
  reviewer: '',
  theme: 'dark',
  timeDisplay: 'elapsed',
  cacheLimitGb: 20,
  ffmpegPath: '',
  savedWeights: {},
};

export function readSettings(database: Database): Settings {
  const rows = database.prepare('SELECT key, value FROM settings').raw().all() as [string, string][];
  return { ...DEFAULT_SETTINGS, ...Object.fromEntries(rows.map(([key, value]) => [key, JSON.parse(value)])) };
}

export function writeSettings(database: Database, settings: Partial<Settings>): void {
  const put = database.prepare('INSERT OR REPLACE INTO settings VALUES (?, ?)');
  database.transaction(() => {
    for (const [key, value] of Object.entries(settings)) if (value !== undefined) put.run(key, JSON.stringify(value));
  })();
}
