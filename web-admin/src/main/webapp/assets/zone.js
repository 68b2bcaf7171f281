"use strict";

// The node writes times and days in the zone that this cookie names. The login page sets it first.
document.cookie = `lamina-zone=${Intl.DateTimeFormat().resolvedOptions().timeZone}; Path=/; SameSite=Lax`;
