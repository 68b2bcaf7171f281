/** The lab's command line. Uses the packages below it; nothing deployed uses the lab. */
@NullMarked
package org.lamina.lab;

import org.jspecify.annotations.NullMarked;
