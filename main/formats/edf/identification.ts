import { MONTHS } from '../../../shared/time/zones.ts';
import { headerStart, type StatedStart } from '../../files/stated-start.ts';

/** The standard parts the numbers by points, and some devices by colons, dashes or slashes. */
const threeNumbers = (text: string): number[] | undefined =>
  /^(\d\d?)\D+(\d\d?)\D+(\d\d?)$/.exec(text)?.slice(1).map(Number);

/** Local time. Two digits name a year from 1985 to 2084, and EDF+ gives all four in its recording field. */
export function edfStart(recording: string, dateText: string, timeText: string): StatedStart | null {
  const time = threeNumbers(timeText);
  if (!time || time[1] > 59 || time[2] > 60) return null;
  const timeOfDayS = 3600 * time[0] + 60 * time[1] + time[2];
  const [, longDay, monthName, longYear] = /^Startdate (\d\d?)-([a-z]{3})-(\d{4})/i.exec(recording) ?? [];
  const longMonth = 1 + MONTHS.findIndex((name) => name.toLowerCase() === monthName?.toLowerCase());
  if (longMonth > 0) return headerStart(timeOfDayS, [Number(longYear), longMonth, Number(longDay)]);
  const [day, month, year] = threeNumbers(dateText) ?? [];
  return headerStart(timeOfDayS, year === undefined ? null : [year + (year < 85 ? 2000 : 1900), month, day]);
}
