/** Its constructor returns the object that it is given, so a subclass adds its private fields to that. */
class Existing {
  constructor(object: object) {
    return object;
  }
}

/** A field that is not enumerable, and whose value is worked out from a source each time that it is read. */
export interface HiddenField<Source> {
  /** Gives an object the field. */
  add(object: object, source: Source): void;
  /** The source of an object that has it. */
  sourceOf(object: object): Source | undefined;
}

/** Such a field for many plain objects. One getter serves all: a closure for each would make them slow to create and to read. */
export function hiddenField<Source>(name: string, read: (source: Source) => unknown): HiddenField<Source> {
  class WithSource extends Existing {
    readonly #source: Source;

    constructor(object: object, source: Source) {
      super(object);
      this.#source = source;
    }

    static sourceOf(this: void, object: object): Source | undefined {
      return #source in object ? object.#source : undefined;
    }
  }
  const descriptor: PropertyDescriptor = {
    get(this: object) {
      const source = WithSource.sourceOf(this);
      return source === undefined ? undefined : read(source);
    },
  };
  return {
    add: (object, source) => void Object.defineProperty(new WithSource(object, source), name, descriptor),
    sourceOf: WithSource.sourceOf,
  };
}
