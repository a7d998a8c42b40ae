import { createFrom, describe, fillFrom, hasPrivateState, objectsIn } from '../../values/description.js';
import { equal } from '../../values/equality.js';
import { classNameOf, fieldOf, isObject, isPlainObject } from '../../values/kinds.js';
import { defineFields, kindFor, partsOf, readFields, type Kind } from '../../values/parts.js';
import { instanceNamed } from './stand-ins.js';
import { TreeCopier } from './tree-copier.js';
import { isBlob, isOfPrivateClass, readHiddenState } from './hidden-state.js';

const { create, keys } = Object;
const ERROR_PROTOTYPE = Error.prototype;

/** A getter may make a new object of its own class, so only so many objects with private state are read inside one another. */
const DEEPEST_HIDDEN = 4;

const hasIdentity = (value: unknown): value is object | symbol =>
  isObject(value) || typeof value === 'function' || typeof value === 'symbol';

/** An empty copy, and what gives it its parts. */
type Begun = readonly [copy: unknown, fill?: () => void];

/**
 * Copies what a subject emits, so that `equal` holds between the values of two runs and of two versions of the code.
 * Classes, functions and symbols go by their names, and private state by what its object tells of it.
 */
export class PlainValues {
  /** The names of the things of which it could see nothing. */
  readonly unseen = new Set<string>();
  private readonly copies = new Map<unknown, unknown>();
  private readonly unfilled: (() => void)[] = [];
  private readonly trees = new TreeCopier(part => this.wholeCopyOf(part));
  private partsOfOthers = 0;
  private numbersInInput: Map<unknown, number> | undefined = undefined;

  constructor(private readonly input: unknown) {}

  /** How many parts it has copied. */
  get parts(): number {
    return this.trees.parts + this.partsOfOthers;
  }

  /** The copy of a value as it is now. Where that equals an earlier copy, `like`, it may share its parts. */
  of(value: unknown, like?: unknown): unknown {
    if (!hasIdentity(value)) return value;
    if (typeof value === 'function' && !this.nameOf(value) && !this.numberInInput(value)) this.unseen.add('function');
    const tree = this.trees.copy(value, like);
    const copy = tree ?? this.wholeCopyOf(value);
    if (this.copies.size > 0) this.copies.clear();
    return tree === undefined && equal(copy, like) ? like : copy;
  }

  private wholeCopyOf(value: unknown): unknown {
    const copy = this.copyOf(value, 0);
    // The list grows meanwhile, which keeps the stack short.
    for (const fill of this.unfilled) fill();
    this.unfilled.length = 0;
    return copy;
  }

  private copyOf(value: unknown, depth: number): unknown {
    this.partsOfOthers++;
    if (!hasIdentity(value)) return value;
    const known = this.copies.get(value);
    if (known !== undefined) return known;
    const [copy, fill] = this.begin(value, depth);
    this.copies.set(value, copy);
    if (fill) this.unfilled.push(fill);
    return copy;
  }

  private begin(value: object | symbol, depth: number): Begun {
    if (typeof value === 'symbol') return [this.symbolFor(value)];
    if (typeof value === 'function') {
      const fields = this.numberInInput(value) ?? ['name', this.nameOf(value)];
      return this.withFields(instanceNamed('Function'), fields, depth);
    }
    const kind = kindFor(value);
    if (kind?.name === 'Object' && isPlainObject(value)) return this.withFields({}, partsOf(value, kind), depth);
    const className = classNameOf(value);
    if (kind?.name === 'Error') {
      const fields = partsOf(value, kind);
      if (className !== fieldOf(value, 'name')) fields.push('class', className);
      return this.withFields(create(ERROR_PROTOTYPE) as object, fields, depth);
    }
    if (kind === undefined || kind.name === 'Object') return this.beginInstance(value, className, kind, depth);
    // Describing a long array would list its indices.
    if (kind.layout === 'list' && className === 'Array') {
      const list: unknown[] = [];
      const elements = partsOf(value, kind);
      return [list, () => elements.forEach(element => list.push(this.copyOf(element, depth)))];
    }
    const { prototype, extras, ...builtIn } = describe(value, kind);
    const description = { ...builtIn, extras: [] };
    const contents = createFrom(description);
    const fill = (): void => void fillFrom(contents, description, part => this.copyOf(part, depth));
    if (!prototype) return [contents, fill];
    this.unfilled.push(fill);
    return this.withFields(Object.assign(instanceNamed(className), { contents }), extras, depth);
  }

  private beginInstance(value: object, className: string, kind: Kind | undefined, depth: number): Begun {
    const hidesState = kind === undefined || hasPrivateState(value, kind);
    const fields = kind ? partsOf(value, kind) : [];
    // The fields of an observable or a promise are machinery, as are the symbols on an object of the platform.
    if (kind === undefined && !('subscribe' in value || 'then' in value || 'outerHTML' in value))
      readFields(value, keys(value), fields);
    const isRead = hidesState && depth < DEEPEST_HIDDEN;
    const hidden = isRead ? readHiddenState(value) : [];
    const all = [...fields, ...hidden];
    const isUnseen =
      isRead && (isBlob(value) || (hidden.length === 0 && (all.length === 0 || isOfPrivateClass(value))));
    const number = isUnseen || all.length === 0 ? this.numberInInput(value) : undefined;
    if (isUnseen && !number) this.unseen.add(className);
    if (number) all.push(...number);
    // Without any field it would equal only itself.
    if (all.length === 0) all.push('class', className);
    return this.withFields(instanceNamed(className), all, hidesState ? depth + 1 : depth);
  }

  private withFields(copy: object, fields: readonly unknown[], depth: number): Begun {
    const copyOfPart = (part: unknown): unknown => this.copyOf(part, depth);
    return [copy, () => defineFields(copy, fields.map(copyOfPart))];
  }

  private symbolFor(symbol: symbol): symbol {
    const number = this.numberInInput(symbol);
    if (!number && !symbol.description) this.unseen.add('Symbol()');
    return Symbol.for([symbol.description ?? '', ...(number ?? [])].join(' '));
  }

  private nameOf(fn: object): string {
    const name = fieldOf(fn, 'name');
    return typeof name === 'string' ? name.replace(/^(bound )+/, '') : '';
  }

  /** For something that both subjects were given: a field that tells it from the others of its name. */
  private numberInInput(value: unknown): [key: string, number: number] | undefined {
    if (this.numbersInInput === undefined) {
      const parts = [...objectsIn([this.input]).values()].flatMap(description => description.parts);
      this.numbersInInput = new Map([...new Set(parts.filter(hasIdentity))].map((part, index) => [part, index]));
    }
    const number = this.numbersInInput.get(value);
    return number === undefined ? undefined : ['fromInput', number];
  }
}
