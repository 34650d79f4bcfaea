const dottedQuad = /:((25[0-5]|(2[0-4]|1\d|[1-9]?)\d)(\.\b|$)){4}$/;
/** Eight groups, or fewer around one `::`. */
const groups = /^(0(:0){7}|(?!(:*0){8})(0(:0)*)?::(0(:0)*)?)$/;

/** Whether text is an IPv6 address (RFC 4291 section 2.2). Each group is first replaced by a `0`. */
export const isIpv6 = (text: string): boolean =>
  groups.test(text.replace(dottedQuad, ':0:0').replace(/[\da-f]{1,4}/gi, '0'));
