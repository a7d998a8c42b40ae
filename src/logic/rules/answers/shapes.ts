import { isObject, kindOf } from '../../../values/kinds.js';

/** A text that values of one shape share. The `type` of an action or a message is part of its shape. */
function shapeOf(value: unknown): string {
  if (!isObject(value)) return typeof value;
  if (kindOf(value) !== 'Object') return kindOf(value);
  const type: unknown = Object.getOwnPropertyDescriptor(value, 'type')?.value;
  return JSON.stringify([Object.keys(value).sort(), typeof type === 'string' && type]);
}

/** Whether a text looks as if a template had made it from another. An empty one leaves a separator at one end. */
const isMadeFrom = (part: string, text: string): boolean =>
  text.length > part.length && (part === '' ? /^[\s:/=_-]|[\s:/=_-]$/.test(text) : text.includes(part));

/** Whether an answer is so unlike a request that the two were probably never meant to be equal. */
export function differInShape(request: unknown, answer: unknown): boolean {
  // A missing value is more likely a bug.
  if (answer === undefined || answer === null) return false;
  // A fake that returns one of these gets a note of its own, and `match` could not look inside.
  if (isObject(answer) && ('subscribe' in answer || 'then' in answer)) return false;
  return typeof request === 'string' && typeof answer === 'string'
    ? isMadeFrom(request, answer)
    : shapeOf(request) !== shapeOf(answer);
}
