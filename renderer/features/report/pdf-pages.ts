import './polyfills.ts';
import { getDocument } from 'pdfjs-dist/legacy/build/pdf.mjs';
// Loading the worker's code here makes pdf.js run it on this thread, which needs no exception in the security policy.
import 'pdfjs-dist/legacy/build/pdf.worker.mjs';

/** Each page as a canvas of that many device pixels across. */
export async function* renderPages(pdf: Uint8Array, widthPx: number): AsyncGenerator<HTMLCanvasElement> {
  const loading = getDocument({ data: pdf.slice(), useWasm: false });
  try {
    const file = await loading.promise;
    for (let number = 1; number <= file.numPages; number++) {
      const page = await file.getPage(number);
      const viewport = page.getViewport({ scale: widthPx / page.getViewport({ scale: 1 }).width });
      const canvas = Object.assign(document.createElement('canvas'), {
        width: viewport.width,
        height: viewport.height,
        role: 'img',
        ariaLabel: `Page ${number} of ${file.numPages}`,
      });
      await page.render({ canvas, viewport }).promise;
      yield canvas;
    }
  } finally {
    await loading.destroy();
  }
}
