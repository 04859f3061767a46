// The reverse of ../pack.go, which explains the format.

const [instructions, tables, offsets, calls, int32s, int64s, returns, branches] = [2, 3, 4, 5, 6, 7, 8, 9];
const streamCount = 10;
const opTable = 0x0e;
const opInt64 = 0x42;
const maxOperand = 5;

/** @param {ReadableStream<BufferSource>} packed */
export async function unpack(packed) {
  const buffer = await new Response(packed.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  const data = new Uint8Array(buffer);
  const next = Int32Array.of(4 * streamCount, ...new Int32Array(buffer, 0, streamCount));
  for (let stream = 1; stream <= streamCount; stream++) {
    next[stream] += next[stream - 1]; // from lengths to places
  }
  const [before, after] = [data.subarray(next[0], next[1]), data.subarray(next[1], next[2])];
  const program = new Uint8Array(data.length);
  program.set(before);
  const end = weave(data, next, program, before.length);
  program.set(after, end);
  return program.subarray(0, end + after.length);
}

/**
 * Writes the code into program from the place at, and returns where it ends.
 * @param {Uint8Array} data
 * @param {Int32Array} next the place in data of each stream's next byte
 * @param {Uint8Array} program
 * @param {number} at
 */
function weave(data, next, program, at) {
  const streamOf = new Uint8Array(256);
  Object.assign(streamOf, { 0x03: offsets, 0x0c: branches, 0x0d: branches, 0x10: calls, 0x41: int32s });
  streamOf[opInt64] = int64s;
  const ends = next.slice(1);
  const previous = new Uint8Array(streamCount * maxOperand);
  for (let from = next[instructions], end = ends[instructions]; from < end; ) {
    const op = (program[at++] = data[from++]);
    if (op === opTable) {
      for (let left = data[from++] + 256 * data[from++], b = 0; left > 0; left--) {
        program[at++] = b = (b + data[next[tables]++]) & 0xff;
      }
    }
    const stream = streamOf[op] + (op === opInt64 ? data[from++] : 0);
    for (let k = 0, b = 0x80; stream !== 0 && b >= 0x80 && k < maxOperand && next[stream] < ends[stream]; k++) {
      b = data[next[stream]++];
      if (stream >= returns) {
        const place = stream * maxOperand + k;
        b = previous[place] = (b & 0x80) | ((b + previous[place]) & 0x7f);
      }
      program[at++] = b;
    }
  }
  return at;
}
