import { type Extension, LimitError, type Reader, UnacceptableItemError, type Writer } from '@cborkit/core';

/** Text with nothing from U+0300 on is in NFC already, which spares most strings the conversion. */
const mayChange = /[\u0300-\uffff]/;
const longRunOfMarks = /(?<!\p{M})\p{M}{257}/u;

function normalized(text: string, cursor: Reader | Writer): string {
  if (!mayChange.test(text)) return text;
  // Runtimes sort a run of combining marks in quadratic time.
  if (text.length > 256 && longRunOfMarks.test(text)) {
    cursor.fail(LimitError, 'max-combining-marks', 'over 256 combining marks in a row');
  }
  return text.normalize('NFC');
}

function checkText(text: string, cursor: Reader | Writer): void {
  if (normalized(text, cursor) !== text) cursor.fail(UnacceptableItemError, 'not-nfc', 'text is not in NFC');
}

const writeNormalized = (text: string, writer: Writer) => writer.plainText(normalized(text, writer));

/** All text is in Unicode Normalization Form C. */
export const normalText = (converts: boolean): Extension => ({
  name: 'dcbor text',
  settings: { converts },
  read: { checkText },
  write: { checkText, text: converts ? writeNormalized : undefined },
});
