import { blankObject } from '@cborkit/core/kit';

/** A property of the object itself, so that a polluted prototype adds no field. */
export function own<Of extends object, Name extends keyof Of>(object: Of, name: Name): Of[Name] | undefined {
  const value = object[name];
  return value === undefined || Object.hasOwn(object, name) ? value : undefined;
}

/** A copy that inherits nothing, for code that reads many fields. */
export const ownFields = <Of>(object: Of): Of => Object.assign(blankObject(), object);
