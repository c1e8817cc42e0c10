using System;
using System.IdentityModel.Selectors;
using System.Linq;
using System.Runtime.Serialization;
using System.Security.Cryptography.X509Certificates;
using System.ServiceModel;
using System.ServiceModel.Channels;
using System.ServiceModel.Security;
using System.Threading.Tasks;

[ServiceContract(Name = "Vault", Namespace = "urn:vault")]
public interface IVault
{
    [OperationContract, FaultContract(typeof(Refusal))]
    Task<byte[]> Reverse(string name, byte[] data);

    [OperationContract(IsOneWay = true)]
    Task Note(string name);
}

[DataContract(Namespace = "urn:vault")]
public class Refusal
{
    [DataMember] public string Why;
}

/// <summary>One call, as the test describes it.</summary>
public class Call
{
    public string Url, Binding, Encoding, Credential, Password, Signer, Name;
    public int Times = 1;
    public bool Timestamp = true;
}

/// <summary>Trusts the test's own server, and no other.</summary>
class PinnedServer : X509CertificateValidator
{
    public override void Validate(X509Certificate2 certificate)
    {
        var pinned = X509Certificate2.CreateFromPem(System.IO.File.ReadAllText("server.pem"));
        if (!certificate.RawData.SequenceEqual(pinned.RawData)) throw new Exception("this is another server");
    }
}

public static class Client
{
    // WCF leaves fewer than 1,024 bytes in the XML.
    static readonly byte[] Data = Enumerable.Range(0, 5000).Select(index => (byte)(index * 7)).ToArray();

    /// <summary>Makes the call as many times at once as it says, and tells the different outcomes.</summary>
    public static string Run(Call call)
    {
        var binding = call.Binding == "Basic" ? Basic(call) : Ws(call);
        if (!call.Timestamp)
        {
            var elements = binding.CreateBindingElements();
            elements.Find<SecurityBindingElement>().IncludeTimestamp = false;
            binding = new CustomBinding(elements);
        }
        var factory = new ChannelFactory<IVault>(binding, new EndpointAddress(call.Url));
        var credentials = factory.Credentials;
        credentials.ServiceCertificate.SslCertificateAuthentication = new X509ServiceCertificateAuthentication
        {
            CertificateValidationMode = X509CertificateValidationMode.Custom,
            CustomCertificateValidator = new PinnedServer(),
            RevocationMode = X509RevocationMode.NoCheck,
        };
        credentials.UserName.UserName = "zoë";
        credentials.UserName.Password = call.Password;
        credentials.ClientCertificate.Certificate = X509Certificate2.CreateFromPemFile(call.Signer + ".pem", call.Signer + ".key");
        var vault = factory.CreateChannel();
        ((IClientChannel)vault).Open();
        var outcomes = Task.WhenAll(Enumerable.Range(0, call.Times).Select(_ => Task.Run(() => Outcome(vault, call.Name)))).Result;
        factory.Abort();
        return string.Join(" | ", outcomes.Distinct());
    }

    static async Task<string> Outcome(IVault vault, string name)
    {
        try
        {
            if (name == "note")
            {
                await vault.Note(name);
                return "noted";
            }
            var reply = await vault.Reverse(name, Data);
            return reply.SequenceEqual(Enumerable.Reverse(Data)) ? "reversed" : "damaged";
        }
        catch (FaultException<Refusal> fault)
        {
            return $"refusal: {fault.Message}, {fault.Detail.Why}";
        }
        catch (Exception error)
        {
            // WCF wraps a fault that has no Security header.
            if ((error as FaultException ?? error.InnerException) is not FaultException fault) return $"{error.GetType().Name}: {error.Message}";
            var code = fault.Code.SubCode?.Name ?? (fault.Code.IsSenderFault ? "sender" : fault.Code.IsReceiverFault ? "receiver" : fault.Code.Name);
            return $"{(fault == error ? "fault" : "unsecured fault")} {code}: {fault.Message}";
        }
    }

    static Binding Basic(Call call)
    {
        var binding = new BasicHttpBinding(Enum.Parse<BasicHttpSecurityMode>(Mode(call)))
        {
            MessageEncoding = Enum.Parse<WSMessageEncoding>(call.Encoding),
            UseDefaultWebProxy = false,
        };
        if (call.Credential == "Mutual") binding.Security.Transport.ClientCredentialType = HttpClientCredentialType.Certificate;
        if (call.Credential == "Certificate") binding.Security.Message.ClientCredentialType = BasicHttpMessageCredentialType.Certificate;
        return binding;
    }

    static Binding Ws(Call call)
    {
        var binding = new WSHttpBinding(Enum.Parse<SecurityMode>(Mode(call)))
        {
            MessageEncoding = Enum.Parse<WSMessageEncoding>(call.Encoding),
            UseDefaultWebProxy = false,
        };
        var security = binding.Security;
        security.Transport.ClientCredentialType = call.Credential == "Mutual" ? HttpClientCredentialType.Certificate : HttpClientCredentialType.None;
        security.Message.ClientCredentialType = call.Credential == "Certificate" ? MessageCredentialType.Certificate : MessageCredentialType.UserName;
        security.Message.EstablishSecurityContext = false;
        security.Message.NegotiateServiceCredential = false;
        return binding;
    }

    static string Mode(Call call) => call.Credential switch
    {
        "Open" => "None",
        "Mutual" => "Transport",
        _ => "TransportWithMessageCredential",
    };
}
