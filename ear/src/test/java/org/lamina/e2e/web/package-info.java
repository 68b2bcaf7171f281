/** Web objects through a running node. */
package org.lamina.e2e.web;
