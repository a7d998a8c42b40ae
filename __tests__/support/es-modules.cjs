// Angular comes as ES modules only, which jest loads once they have been converted.
const { transformSync } = require('esbuild');

exports.process = source => ({ code: transformSync(source, { format: 'cjs', target: 'es2022' }).code });
