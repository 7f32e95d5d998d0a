import type { ReactNode } from 'react';
import type { ChannelRole, RecordingDescription, VideoInfo } from '../../../shared/contract/recording.ts';
import { referenceText } from '../../../shared/review/reference.ts';
import type { Roles } from '../../../shared/review/roles.ts';
import { clockOf, startText } from '../../../shared/time/start.ts';
import { warningsOf } from '../../state/review/warnings.ts';
import { useTimesOf } from '../../state/time.ts';
import { Facts, optionsOf, Select } from '../../ui/controls/Field.tsx';
import { Warnings } from '../../ui/controls/Notice.tsx';
import { Table } from '../../ui/controls/Table.tsx';
import { duration, NO_VALUE, significant } from '../../ui/format.ts';

const ROLES = optionsOf<ChannelRole>({
  cecg: 'Capacitive ECG (cECG)',
  tecg: 'Textile ECG (tECG)',
  ecg: 'ECG',
  camera: 'Camera trace',
  'reference-ecg': 'Reference ECG',
  'reference-ppg': 'Reference PPG',
  'reference-rate': 'Reference rate',
  ignored: 'Ignored',
});

const GAPS_NAMED = 4;

function videoText({ width, height, frameRate, bitDepth, colours, codec }: VideoInfo): string {
  return `${width}×${height}, ${significant(frameRate, 4)} frames/s, ${bitDepth}-bit ${colours.length === 1 ? 'grey' : colours.join('')}, ${codec}`;
}

interface ContentsProps {
  recording: RecordingDescription;
  roles: Roles;
  blind?: boolean;
  onChange(roles: Roles): void;
}

/** What a recording's files hold, and the role of each channel. */
export function Contents({ recording, roles, blind, onChange }: ContentsProps): ReactNode {
  const { durationS, video, channels, referenceSpan, gaps } = recording;
  const clock = clockOf(recording);
  const reference = referenceText(recording, roles, blind);
  const times = useTimesOf(recording);
  const gapList = `${gaps
    .slice(0, GAPS_NAMED)
    .map((gap) => times.span(gap))
    .join(', ')}${gaps.length > GAPS_NAMED ? ', …' : ''}`;
  return (
    <>
      <Facts
        rows={[
          ['Length', duration(durationS)],
          ['Start', clock && startText(clock)],
          ['Video', video && videoText(video)],
          [
            'Reference',
            reference &&
              `${reference}${referenceSpan ? `, from ${times.time(referenceSpan.start)} to ${times.time(referenceSpan.end)}` : ''}`,
          ],
          ['Alignment', recording.alignment?.notes.join(' ')],
          ['Gaps', gaps.length > 0 && `${gaps.length}, never bridged: ${gapList}`],
        ]}
      />
      <Warnings warnings={warningsOf(recording)} />
      {channels.length > 0 && (
        <div className="panel channels">
          <Table label="Channels" columns={['Channel', 'Sampling rate', 'Unit', 'Length', 'Role']}>
            {channels.map(({ id, name, fs, unit, samples }) => (
              <tr key={id}>
                <th scope="row">{name}</th>
                <td className="numeric">{significant(fs, 5)} Hz</td>
                <td>{unit || NO_VALUE}</td>
                <td className="numeric">{duration(samples / fs)}</td>
                <td>
                  <Select
                    aria-label={`Role of ${name}`}
                    options={ROLES}
                    value={roles[id]}
                    onChange={(role) => onChange({ ...roles, [id]: role })}
                  />
                </td>
              </tr>
            ))}
          </Table>
        </div>
      )}
    </>
  );
}
