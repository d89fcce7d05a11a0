import { hasSampleHeader } from '../../formats/arm/table';
import { withFile } from '../../formats/files';
import { decodeAnyText } from '../../formats/text';

const OPENING_BYTES = 16_384;

export const hasTableName = (path: string): boolean => /\.(csv|tsv|txt|dat)$/i.test(path);

/** Other calibrations' data comes in tables too. */
export const isSampleTable = async (path: string): Promise<boolean> =>
  hasTableName(path) && hasSampleHeader(decodeAnyText(await withFile(path, (file) => file.read(0, OPENING_BYTES))));
