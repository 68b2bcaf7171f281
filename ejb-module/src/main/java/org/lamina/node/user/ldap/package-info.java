/** Users and their roles from an LDAP directory. Needs no container. */
@NullMarked
package org.lamina.node.user.ldap;

import org.jspecify.annotations.NullMarked;
