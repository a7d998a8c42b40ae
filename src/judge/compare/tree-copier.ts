import { hasPrivateState } from '../../values/description.js';
import { equal } from '../../values/equality.js';
import { classNameOf, fieldOf, isArray, isObject, isPlainObject, kindOf, ownKeys } from '../../values/kinds.js';
import { KINDS, defineFields, partsOf } from '../../values/parts.js';
import { prototypeNamed } from './stand-ins.js';

const { create, getPrototypeOf, is } = Object;
const OBJECT_PROTOTYPE = Object.prototype;

/** A value that is deeper, or has more parts, may have cycles or shared parts, which a walk of a tree would repeat. */
const DEEPEST = 32;
const MOST_PARTS = 200_000;

/** The copy that was last made of an object, with its fields. */
interface LastCopy {
  readonly copy: object;
  readonly names: readonly string[];
  readonly parts: readonly unknown[];
}

/** The prototype for the copy of an object that is only its visible fields; undefined for any other. */
function prototypeForCopy(value: object): object | undefined {
  if (kindOf(value) !== 'Object') return undefined;
  if (isPlainObject(value)) return OBJECT_PROTOTYPE;
  return hasPrivateState(value, KINDS.Object) ? undefined : prototypeNamed(classNameOf(value));
}

/**
 * The quick way to copy arrays, objects, maps and sets. A store emits its whole state for each change, so whatever is as in an
 * earlier copy is taken from that.
 */
export class TreeCopier {
  /** How many parts it has walked. */
  parts = 0;
  private readonly lastCopies = new Map<object, LastCopy>();
  private mostParts = 0;
  /** A subject that has emitted one such value is likely to emit more. */
  private hasGivenUp = false;

  constructor(private readonly copyOther: (part: unknown) => unknown) {}

  /** The copy of an object; undefined if it may be no tree. */
  copy(value: unknown, like: unknown): unknown {
    this.mostParts = this.parts + MOST_PARTS;
    const copy = this.copyPart(value, like, 0);
    return this.hasGivenUp ? undefined : copy;
  }

  private copyPart(value: unknown, like: unknown, depth: number): unknown {
    this.parts++;
    if (!isObject(value))
      return typeof value === 'function' || typeof value === 'symbol' ? this.copyOtherLike(value, like) : value;
    this.hasGivenUp ||= depth > DEEPEST || this.parts > this.mostParts;
    if (this.hasGivenUp) return undefined;
    // An object that has moved, as in a list that grows at its start, is most like its own last copy.
    const last = this.lastCopies.get(value);
    if (last && this.stillHolds(value, last.names, last.parts, depth + 1)) return last.copy;
    const copy = this.copyObject(value, last?.copy ?? like, depth + 1);
    return copy ?? this.copyOtherLike(value, like);
  }

  private copyOtherLike(value: unknown, like: unknown): unknown {
    const copy = this.copyOther(value);
    return equal(copy, like) ? like : copy;
  }

  /** Whether the copies of an object's fields would be these. It builds nothing, since most objects never change. */
  private stillHolds(value: object, names: readonly string[], parts: readonly unknown[], depth: number): boolean {
    let index = 0;
    for (const name in value) {
      if (name !== names[index] || !is(this.copyPart(fieldOf(value, name), parts[index], depth), parts[index]))
        return false;
      index++;
    }
    return index === names.length;
  }

  /** It gives undefined for an object that needs the general way. */
  private copyObject(value: object, like: unknown, depth: number): object | undefined {
    if (isArray(value))
      return value.length <= MOST_PARTS && classNameOf(value) === 'Array'
        ? this.copyList(value, like, depth)
        : undefined;
    const prototype = prototypeForCopy(value);
    if (prototype === undefined) return this.copyCollection(value, like, depth);
    const names = ownKeys(value);
    const isSimple = names.length > 0 ? typeof names[names.length - 1] === 'string' : isPlainObject(value);
    return isSimple ? this.copyFields(value, names as string[], prototype, like, depth) : undefined;
  }

  private copyCollection(value: object, like: unknown, depth: number): object | undefined {
    const name = kindOf(value);
    if ((name !== 'Map' && name !== 'Set') || classNameOf(value) !== name) return undefined;
    const kind = KINDS[name];
    const earlier = isObject(like) && kindOf(like) === name ? partsOf(like, kind) : undefined;
    const parts = this.copyList(partsOf(value, kind), earlier, depth);
    if (parts === earlier) return like as object;
    const copy = kind.create(name, parts);
    kind.fill!(copy, parts, []);
    return copy;
  }

  private copyList(value: readonly unknown[], like: unknown, depth: number): readonly unknown[] {
    const earlier = isArray(like) ? like : undefined;
    let isSame = earlier?.length === value.length;
    const copy: unknown[] = [];
    for (let index = 0; index < value.length; index++) {
      const old = earlier?.[index];
      const part = this.copyPart(value[index], old, depth);
      isSame &&= is(part, old);
      copy.push(part);
    }
    return isSame ? earlier! : copy;
  }

  private copyFields(value: object, names: readonly string[], prototype: object, like: unknown, depth: number): object {
    const earlier = isObject(like) && getPrototypeOf(like) === prototype ? like : undefined;
    const earlierNames = earlier && ownKeys(earlier);
    let isSame = earlierNames?.length === names.length;
    const parts = names.map((name, index) => {
      const isKnown = earlierNames?.[index] === name;
      const old = isKnown ? earlier![name] : undefined;
      const part = this.copyPart(fieldOf(value, name), old, depth);
      isSame &&= isKnown && is(part, old);
      return part;
    });
    const copy = isSame ? earlier! : (create(prototype) as object);
    if (!isSame) names.forEach((name, index) => defineFields(copy, [name, parts[index]]));
    // The outermost object is new each time.
    if (depth > 1) this.lastCopies.set(value, { copy, names, parts });
    return copy;
  }
}
