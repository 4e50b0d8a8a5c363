/** Connections to other programs. In a browser each of these throws an AslError. */
export { connect, type Socket } from 'node:net';
