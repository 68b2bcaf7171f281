/**
 * The simulations of Zink, Schmitt and Steinmetz (2001): one viewing of a partly cached video, in
 * slots of one segment's time. Uses the prefetch policies.
 */
@NullMarked
package org.lamina.lab.zink;

import org.jspecify.annotations.NullMarked;
