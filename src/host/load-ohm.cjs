// Only `require` is lazy, synchronous and understood by every bundler. Ohm is slow to load.
// eslint-disable-next-line @typescript-eslint/no-require-imports
module.exports = () => require('ohm-js');
