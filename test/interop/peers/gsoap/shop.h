// The shop's operation "shout", for soapcpp2.
#import "wsse.h"

//gsoap s schema namespace: urn:shop
//gsoap s schema form: qualified
//gsoap s service name: shop
//gsoap s service method-header-part: shout wsse__Security
int __s__shout(char *s__text, char **s__text_);
