import { ANYWHERE_COMMANDS } from './anywhere.ts';
import { BEATS_COMMANDS } from './beats.ts';
import { DECIDE_COMMANDS } from './decide.ts';
import { FINDINGS_COMMANDS } from './findings.ts';
import { MOVE_COMMANDS } from './move.ts';
import { RECORDING_COMMANDS } from './recording.ts';
import { TIMELINE_COMMANDS } from './timeline.ts';
import { VIDEO_COMMANDS } from './video.ts';
import { VIEWER_COMMANDS } from './viewer.ts';

/** Every action with a key. The buttons, the native menus and the help overlay all read this table. */
export const COMMANDS = {
  ...MOVE_COMMANDS,
  ...DECIDE_COMMANDS,
  ...FINDINGS_COMMANDS,
  ...VIEWER_COMMANDS,
  ...BEATS_COMMANDS,
  ...TIMELINE_COMMANDS,
  ...VIDEO_COMMANDS,
  ...RECORDING_COMMANDS,
  ...ANYWHERE_COMMANDS,
};

export type CommandName = keyof typeof COMMANDS;
