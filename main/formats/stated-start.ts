/** When a file's second 0 was, as far as the file says. */
export interface StatedStart {
  /**
   * `unix`: a moment. `local`: a date and time without a zone, as a wall time (`shared/time/zones.ts`).
   * `time-of-day`: seconds from midnight. `uptime`: a counter that means something only beside the same device's.
   */
  kind: 'unix' | 'local' | 'time-of-day' | 'uptime';
  seconds: number;
  /** The zone or offset that a moment was written in, where the file names one. */
  zone?: string;
  /** Set for a stamp that may as well tell when the file was finished or copied, as a video's does. */
  isDoubtful?: boolean;
}
