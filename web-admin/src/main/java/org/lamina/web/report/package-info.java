/** Reports as CSV, for the API and the console alike. Uses Commons CSV and the node's reports. */
@NullMarked
package org.lamina.web.report;

import org.jspecify.annotations.NullMarked;
