import com.sun.net.httpserver.HttpServer;
import java.io.*;
import java.net.*;
import java.nio.file.*;
import java.security.*;
import java.security.cert.*;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.*;
import javax.security.auth.callback.CallbackHandler;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.apache.ws.security.*;
import org.apache.ws.security.components.crypto.Merlin;
import org.apache.ws.security.message.*;
import org.w3c.dom.Document;

/**
 * WSS4J over HTTP. /check answers with what it has verified in an envelope, and /secure?N adds a digest token, a
 * Timestamp and a signature with the key identifier type N. /secure?N,CIPHER,TRANSPORT,MODE then encrypts the body.
 * Arguments: the URL, and the folder with the keys.
 */
public class Server {
  static final Merlin crypto = new Merlin();
  static final CallbackHandler passwords = callbacks -> {
    WSPasswordCallback asked = (WSPasswordCallback) callbacks[0];
    asked.setPassword(asked.getUsage() == WSPasswordCallback.DECRYPT ? "x" : "pä<&>ss");
  };

  static String check(Document envelope) throws Exception {
    List<String> found = new ArrayList<>();
    for (WSSecurityEngineResult result : new WSSecurityEngine().processSecurityHeader(envelope, null, passwords, crypto)) {
      int action = (Integer) result.get(WSSecurityEngineResult.TAG_ACTION);
      if (action == WSConstants.UT) found.add("user " + ((Principal) result.get(WSSecurityEngineResult.TAG_PRINCIPAL)).getName());
      if (action == WSConstants.ENCR) found.add("decrypted " + envelope.getDocumentElement().getLastChild().getTextContent());
      if (action != WSConstants.SIGN) continue;
      for (Object part : (List<?>) result.get(WSSecurityEngineResult.TAG_DATA_REF_URIS)) {
        found.add(((WSDataRef) part).getName().getLocalPart());
      }
    }
    Collections.sort(found);
    return String.join(", ", found);
  }

  static String secure(Document envelope, String[] settings) throws Exception {
    int keyIdentifier = Integer.parseInt(settings[0]);
    WSSecHeader header = new WSSecHeader();
    header.insertSecurityHeader(envelope);
    WSSecUsernameToken token = new WSSecUsernameToken();
    token.setUserInfo("zoë", "pä<&>ss");
    token.build(envelope, header);
    new WSSecTimestamp().build(envelope, header);
    WSSecSignature signature = new WSSecSignature();
    signature.setUserInfo("peer", "x");
    signature.setKeyIdentifierType(keyIdentifier);
    signature.setSignatureAlgorithm("http://www.w3.org/2001/04/xmldsig-more#rsa-sha256");
    signature.setDigestAlgo("http://www.w3.org/2001/04/xmlenc#sha256");
    signature.setParts(List.of(
        new WSEncryptionPart("Timestamp", WSConstants.WSU_NS, ""),
        new WSEncryptionPart("Body", envelope.getDocumentElement().getNamespaceURI(), "")));
    signature.build(envelope, crypto, header);
    if (settings.length > 1) {
      WSSecEncrypt encryption = new WSSecEncrypt();
      encryption.setUserInfo("ours");
      encryption.setKeyIdentifierType(keyIdentifier);
      encryption.setSymmetricEncAlgorithm(settings[1]);
      encryption.setKeyEnc(settings[2]);
      if (settings[3].equals("Element")) encryption.setParts(List.of(new WSEncryptionPart("add", "urn:shop", "Element")));
      encryption.build(envelope, crypto, header);
    }
    StringWriter xml = new StringWriter();
    TransformerFactory.newInstance().newTransformer().transform(new DOMSource(envelope), new StreamResult(xml));
    return xml.toString();
  }

  static void loadKeys(String folder) throws Exception {
    CertificateFactory certificates = CertificateFactory.getInstance("X.509");
    String pem = Files.readString(Path.of(folder, "peer.key")).replaceAll("-----[^-]+-----|\\s", "");
    Key key = KeyFactory.getInstance("RSA").generatePrivate(new PKCS8EncodedKeySpec(Base64.getDecoder().decode(pem)));
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    store.setKeyEntry("peer", key, "x".toCharArray(),
        new X509Certificate[] {(X509Certificate) certificates.generateCertificate(new FileInputStream(folder + "/peer.pem"))});
    store.setCertificateEntry("ours", certificates.generateCertificate(new FileInputStream(folder + "/ours.pem")));
    crypto.setKeyStore(store);
  }

  public static void main(String[] args) throws Exception {
    URL url = new URL(args[0]);
    loadKeys(args[1]);
    WSSConfig.init();
    HttpServer server = HttpServer.create(new InetSocketAddress(url.getHost(), url.getPort()), 0);
    server.createContext("/", exchange -> {
      String answer;
      try {
        Document envelope = DocumentBuilderFactory.newDefaultNSInstance().newDocumentBuilder().parse(exchange.getRequestBody());
        String query = exchange.getRequestURI().getQuery();
        answer = query == null ? check(envelope) : secure(envelope, query.split(","));
      } catch (Throwable error) {
        answer = error + " " + error.getCause();
      }
      byte[] bytes = answer.getBytes("UTF-8");
      exchange.sendResponseHeaders(200, bytes.length);
      exchange.getResponseBody().write(bytes);
      exchange.close();
    });
    server.start();
  }
}
