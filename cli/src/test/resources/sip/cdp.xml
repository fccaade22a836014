<?xml version="1.0" encoding="UTF-8"?>
<DiameterPeer FQDN="scscf.lab.test" Realm="lab.test" Vendor_Id="10415" Product_Name="cdp" AcceptUnknownPeers="0"
    DropUnknownOnDisconnect="1" Tc="3" Workers="2" QueueLength="32" TransactionTimeout="5" SessionsHashSize="16"
    DefaultAuthSessionTimeout="60" MaxAuthSessionTimeout="60">
  <Peer FQDN="auc.lab.test" Realm="lab.test" port="3869"/>
  <Auth id="16777216" vendor="10415"/>
  <SupportedVendor vendor="10415"/>
  <DefaultRoute FQDN="auc.lab.test" metric="10"/>
</DiameterPeer>
