/** `[first id, keys, keys, ..., item]`: defines structures, and stands for its last element. */
export const definitions = 0xdffe;
/** `[id, keys, value, value, ...]`: defines a structure, and is a record of it. */
export const inlineRecord = 0xdfff;
/** A structure's id is the tag of its records, `[value, value, ...]`. */
export const firstId = 0xe000;
/** How many ids the specification reserves. */
export const idCount = 256;
/** The version that ends the structures which cbor-x saves. */
export const savedVersion = 0x5368_7264;

export const isRecordTag = (tag: number): boolean => tag >= definitions && tag < firstId + idCount;
