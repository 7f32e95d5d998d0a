import type { Bitmap } from '../video/frames/picture.ts';
import { findFace, findHead, findLandmarks } from './landmarks.ts';
import { findSkin } from './skin.ts';

export const faceTasks = {
  findFace,
  findHead,
  findLandmarks,
  findSkin: async (bitmap: Bitmap) => findSkin(bitmap, await findHead(bitmap)),
};
