/** Tables as aligned text or CSV, and charts as SVG. Uses nothing else of Lamina. */
@NullMarked
package org.lamina.lab.figure;

import org.jspecify.annotations.NullMarked;
