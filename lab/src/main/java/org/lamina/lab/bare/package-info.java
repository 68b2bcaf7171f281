/**
 * The benchmark's baseline and cheapest origin: a server that only writes prepared buffers. It uses
 * the adapter's sockets, messages and MP4 reader.
 */
@NullMarked
package org.lamina.lab.bare;

import org.jspecify.annotations.NullMarked;
