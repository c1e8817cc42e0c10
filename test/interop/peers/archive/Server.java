import com.sun.net.httpserver.HttpServer;
import contract.*;
import java.net.URL;
import java.util.*;
import javax.jws.WebService;
import javax.xml.ws.*;
import javax.xml.ws.soap.*;

/** Serves the three ports under /service, and at /call?URL is a client of the services under that URL. */
public class Server {
  public abstract static class Copier implements Archive {
    public Folder copy(Folder folder) throws Sealed {
      if (folder.getName().equals("sealed")) throw new Sealed("it is sealed", "until May");
      Collections.reverse(folder.getPage());
      return folder;
    }
  }

  @MTOM
  @Addressing(required = true)
  @WebService(endpointInterface = "contract.Archive", targetNamespace = "urn:archive", serviceName = "ArchiveService")
  public static class Soap11 extends Copier {}

  @MTOM
  @Addressing(required = true)
  @BindingType(SOAPBinding.SOAP12HTTP_BINDING)
  @WebService(endpointInterface = "contract.Archive", targetNamespace = "urn:archive", serviceName = "ArchiveService")
  public static class Soap12 extends Copier {}

  @WebService(endpointInterface = "contract.Mail", targetNamespace = "urn:archive", serviceName = "MailService",
      portName = "Mail")
  public static class Postman implements Mail {
    public void post(String to, byte[] letter, Holder<String> status, Holder<byte[]> receipt) {
      status.value = "sent to " + to;
      receipt.value = letter;
    }
  }

  static final byte[] PAGE = {0, 13, 10, 45, 45, -1, 13};

  static String copy(Archive archive, String name) {
    Folder folder = new Folder();
    folder.setName(name);
    folder.getPage().addAll(List.of(PAGE, new byte[] {1}));
    try {
      Folder copy = archive.copy(folder);
      return copy.getName() + " " + Arrays.deepToString(copy.getPage().toArray());
    } catch (Sealed sealed) {
      return sealed.getMessage() + " " + sealed.getFaultInfo();
    }
  }

  static <Port> Port chunked(Port port) {
    ((BindingProvider) port).getRequestContext().put("com.sun.xml.ws.transport.http.client.streaming.chunk.size", 8192);
    return port;
  }

  /** Says for each port whether 20 MB came back as they went. */
  static String callLarge(String url) throws Exception {
    byte[] scan = new byte[20_000_000];
    new Random(1).nextBytes(scan);
    ArchiveService service = new ArchiveService(new URL(url + "/archive?wsdl"));
    StringBuilder said = new StringBuilder();
    for (Archive archive : new Archive[] {service.getSoap11(), service.getSoap12()}) {
      Folder folder = new Folder();
      folder.setName("scan");
      folder.getPage().addAll(List.of(scan, PAGE));
      said.append(Arrays.deepEquals(chunked(archive).copy(folder).getPage().toArray(), new Object[] {PAGE, scan}) + " ");
    }
    Holder<byte[]> receipt = new Holder<>();
    chunked(new MailService(new URL(url + "/mail?wsdl")).getMail()).post("Ada", scan, new Holder<>(), receipt);
    return said.toString() + Arrays.equals(receipt.value, scan);
  }

  /** MTOM and WS-Addressing are switched on by the policy in the WSDL that the service publishes. */
  static String call(String url) {
    try {
      if (url.endsWith("/large")) return callLarge(url);
      ArchiveService service = new ArchiveService(new URL(url + "/archive?wsdl"));
      StringBuilder lines = new StringBuilder();
      for (Archive archive : new Archive[] {service.getSoap11(), service.getSoap12()}) {
        lines.append(copy(archive, "Å") + "\n" + copy(archive, "sealed") + "\n");
      }
      Holder<String> status = new Holder<>();
      Holder<byte[]> receipt = new Holder<>();
      new MailService(new URL(url + "/mail?wsdl")).getMail().post("Å", PAGE, status, receipt);
      return lines + status.value + " " + Arrays.toString(receipt.value);
    } catch (Exception error) {
      return error.toString();
    }
  }

  public static void main(String[] args) throws Exception {
    HttpServer server = HttpServer.create();
    Endpoint.create(new Soap11()).publish(server.createContext("/service/Soap11"));
    Endpoint.create(new Soap12()).publish(server.createContext("/service/Soap12"));
    Endpoint mail = Endpoint.create(new Postman());
    // Only the WSDL says which parts are attachments.
    mail.setMetadata(List.of(new javax.xml.transform.stream.StreamSource(new java.io.FileInputStream(args[1]), "file:" + args[1])));
    mail.publish(server.createContext("/service/Mail"));
    Calls.serve(server, args[0], Server::call);
  }
}
