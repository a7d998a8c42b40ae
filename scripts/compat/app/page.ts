import { verify } from './property.js';

void verify()
  .catch(String)
  .then(outcome => (document.title = outcome));
