import { PNG } from 'pngjs';
import type { Picture } from '../../../shared/contract/recording.ts';
import type { Shape } from '../../../shared/contract/roi.ts';
import { shapeAt } from '../../../shared/roi/keyframes.ts';
import { counted } from '../../../shared/text/format.ts';
import { INK, type Sheet } from '../pdf/sheet.ts';
import type { ReportData } from '../report-data.ts';
import { timesOf } from '../wording.ts';

const HEIGHT = 150;
const MAX_WIDTH = 250;
const LISTED = 11;

function png({ width, height, rgba }: Picture): Buffer {
  return PNG.sync.write(Object.assign(new PNG({ width, height }), { data: Buffer.from(rgba) }), { colorType: 2 });
}

function outline(pdf: PDFKit.PDFDocument, shape: Shape): PDFKit.PDFDocument {
  if (shape.kind === 'polygon') return pdf.polygon(...shape.points);
  const { x, y, width, height } = shape;
  return shape.kind === 'rectangle'
    ? pdf.rect(x, y, width, height)
    : pdf.ellipse(x + width / 2, y + height / 2, width / 2, height / 2);
}

export function drawRois(sheet: Sheet, data: ReportData): void {
  const {
    recording: { video },
    analyses,
    picture,
  } = data;
  const rois = analyses.find(({ analysis }) => analysis.parameters.modality === 'camera')?.analysis.rois;
  if (!video || !rois || (rois.length === 0 && !picture)) return;
  sheet.heading('Regions of interest', HEIGHT);
  const [box] = sheet.take(HEIGHT);
  const scale = Math.min(HEIGHT / video.height, MAX_WIDTH / video.width);
  const timeS = picture?.timeS ?? rois[0].keyframes[0].timeS;
  const { pdf } = sheet;
  pdf.save().translate(box.x, box.y).scale(scale).rect(0, 0, video.width, video.height).clip();
  if (picture) pdf.image(png(picture), 0, 0, { width: video.width, height: video.height });
  else pdf.rect(0, 0, video.width, video.height).fill(INK.panel);
  for (const roi of rois) {
    const shape = shapeAt(roi, timeS);
    if (!shape) continue;
    pdf.save();
    outline(pdf, shape)
      .lineWidth(2.4 / scale)
      .stroke('white');
    if (roi.role === 'exclusion') pdf.dash(3 / scale, {});
    outline(pdf, shape)
      .lineWidth(1.2 / scale)
      .stroke(roi.role === 'exclusion' ? INK.warning : INK.accent)
      .restore();
  }
  pdf.restore();

  const listed = rois
    .slice(0, LISTED)
    .map(
      ({ name, role, keyframes }) =>
        `${name.slice(0, 30)} (${role}${keyframes.length > 1 ? `, ${counted(keyframes.length, 'keyframe')}` : ''})`,
    );
  const lines = [
    `Frame at ${timesOf(data).time(timeS)}, ${video.width}×${video.height} pixels${picture ? '' : ', picture left out'}.`,
    ...(rois.length > 0 ? listed : ['No ROI was drawn: the whole frame was searched.']),
    ...(rois.length > LISTED ? [`and ${rois.length - LISTED} more`] : []),
  ];
  const textX = video.width * scale + 14;
  sheet.put(lines.join('\n'), box.x + textX, box.y, box.width - textX, { size: 8 });
}
