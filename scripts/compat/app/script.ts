import { keepIn } from 'rxjs-ltl/node';
import { verify } from './property.js';

void keepIn('kept').load().then(verify).then(console.log);
