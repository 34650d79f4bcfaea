import type { ClassMapping } from '../extension.js';
import type { WriteItem } from '../write/writer.js';

/**
 * Makes an entry for an extension's `types`, in which TypeScript infers the value from the class.
 *
 * @param type The class whose instances are written, and those of its subclasses.
 * @param write Writes exactly one item.
 * @example
 * const types = [classMapping(Date, (date, writer) => writer.number(date.getTime()))];
 */
export const classMapping = <Value>(
  type: ClassMapping<Value>['class'],
  write: WriteItem<Value>,
): ClassMapping<Value> => ({ class: type, write });
