const { assign } = Object;

/** `{ ...base, ...fields }`. Where that adds a field, V8 makes a new hidden class each time, which slows all code that reads it. */
export const withFields = <T extends object, F extends object>(base: T, fields: F): T & F => assign({}, base, fields);
