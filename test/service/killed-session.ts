// Works through import, analysis, editing and export without end, and prints each step once it is confirmed.
import { writeSync } from 'node:fs';
import { join } from 'node:path';
import { ask, jobEnd } from '../../main/service/client.ts';
import { createService } from '../../main/service/service.ts';

const [folder, file] = process.argv.slice(2);
const say = (step) => writeSync(1, `${JSON.stringify(step)}\n`);
const service = await createService({ home: join(folder, 'home'), threads: 1 });
const oldest = (await ask(service, 'listRecordings', { patienceMs: 0 })).at(-1);
const { analyses } = await ask(service, 'getRecording', { recordingId: oldest.id });
const spec = { files: [file] };

async function analyse(recordingId) {
  const job = await ask(service, 'startAnalysis', { recordingId, parameters: { modality: 'ecg', stepS: 2 } });
  await jobEnd(service, job, () => say({ step: 'analysing' }));
  return { id: job.analysisId, recordingId };
}

async function importOne() {
  const { recording } = await ask(service, 'importRecording', {
    spec,
    details: { name: 'Killed', patient: '' },
    roles: {},
  });
  say({ step: 'import', recordingId: recording.id });
  return recording.id;
}

const steps = {
  import: importOne,
  analyse: async () => analyse(await importOne()),
  async edit(round) {
    const { id: analysisId, recordingId } = analyses.find(({ complete }) => complete);
    const verdict = round % 2 ? 'accept' : 'reject';
    await ask(service, 'edit', { recordingId, edit: { kind: 'decide', analysisId, windows: [round % 5], verdict } });
    say({ step: 'edit', recordingId, hash: (await ask(service, 'getAuditTrail', { recordingId })).events.at(-1).hash });
  },
  async export(round) {
    const { recordingId } = analyses.find(({ complete }) => complete);
    await ask(service, 'exportReview', {
      recordingId,
      format: 'bundle',
      path: join(folder, 'exports', `${round % 3}.pulsesift`),
    });
    say({ step: 'export' });
  },
};

say({ step: 'ready' });
for (let round = 0; ; round++) await steps[process.argv[4]](round);
