/*
 * A gSOAP server that takes a signed and encrypted request, and answers in kind.
 * Its key transport is PKCS#1 v1.5, because SOAP_MEC_OAEP changes only the name of the algorithm.
 * Arguments: the folder with the keys, the port, and "gcm" or "cbc".
 */
#include "soapH.h"
#include "shop.nsmap"
#include "wsseapi.h"

static EVP_PKEY *key;
static X509 *own, *caller;
static int cipher;

static X509 *read_certificate(const char *path) {
  return PEM_read_X509(fopen(path, "r"), NULL, NULL, NULL);
}

int __s__shout(struct soap *soap, char *text, char **reply) {
  if (!soap_wsse_EncryptedKey(soap)) return soap_sender_fault(soap, "not encrypted", NULL);
  if (soap_wsse_verify_Timestamp(soap) || soap_wsse_verify_body(soap)) return soap->error;
  size_t size = strlen(text) + sizeof "gSOAP read ";
  *reply = soap_malloc(soap, size);
  snprintf(*reply, size, "gSOAP read %s", text);
  soap_wsse_delete_Security(soap);
  if (soap_wsse_add_Timestamp(soap, "Time", 60)
      || soap_wsse_add_BinarySecurityTokenX509(soap, "Token", own)
      || soap_wsse_add_KeyInfo_SecurityTokenReferenceX509(soap, "#Token")
      || soap_wsse_sign_body(soap, SOAP_SMD_SIGN_RSA_SHA256, key, 0)
      || soap_wsse_add_EncryptedKey(soap, cipher | SOAP_MEC_ENV | SOAP_MEC_ENC, "Key", caller, NULL, NULL, NULL))
    return soap->error;
  return SOAP_OK;
}

int main(int argc, char **argv) {
  if (argc != 4 || chdir(argv[1])) return 1;
  key = PEM_read_PrivateKey(fopen("peer.key", "r"), NULL, NULL, NULL);
  own = read_certificate("peer.pem");
  caller = read_certificate("ours.pem");
  cipher = strcmp(argv[3], "gcm") == 0 ? SOAP_MEC_AES256_GCM : SOAP_MEC_AES256_CBC;
  struct soap *listener = soap_new1(SOAP_XML_CANONICAL | SOAP_C_UTFSTRING);
  listener->bind_flags = SO_REUSEADDR;
  listener->socket_flags = MSG_NOSIGNAL;
  if (!soap_valid_socket(soap_bind(listener, "127.0.0.1", atoi(argv[2]), 8))) return 1;
  while (soap_valid_socket(soap_accept(listener))) {
    struct soap *soap = soap_copy(listener);
    soap_register_plugin(soap, soap_wsse);
    soap->cafile = "ours.pem";
    soap_wsse_verify_auto(soap, SOAP_SMD_NONE, NULL, 0);
    soap_wsse_decrypt_auto(soap, cipher | SOAP_MEC_ENV | SOAP_MEC_DEC, key, 0);
    if (soap_serve(soap)) soap_print_fault(soap, stderr);
    soap_end(soap);
    soap_free(soap);
  }
  return 1;
}
