/** The JSON of the messages in queues and between members. Uses nothing else of Lamina. */
@NullMarked
package org.lamina.node.json;

import org.jspecify.annotations.NullMarked;
