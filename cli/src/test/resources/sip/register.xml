<?xml version="1.0" encoding="UTF-8"?>
<!-- A sipp scenario: IMS AKA with sipp's own Milenage. The test fills in the words in braces. -->
<scenario name="register">
  <send retrans="500"><![CDATA[
    REGISTER sip:ims.mnc001.mcc001.3gppnetwork.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:{impi}>;tag=[call_number]
    To: <sip:{impi}>
    Call-ID: [call_id]
    CSeq: 1 REGISTER
    Contact: <sip:sipp@[local_ip]:[local_port]>;expires=600
    Content-Length: 0

  ]]></send>
  <recv response="401" auth="true"/>
  <send retrans="500"><![CDATA[
    REGISTER sip:ims.mnc001.mcc001.3gppnetwork.org SIP/2.0
    v: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    f: <sip:{impi}>;tag=[call_number]
    t: <sip:{impi}>
    i: [call_id]
    CSeq: 2 REGISTER
    m: <sip:sipp@[local_ip]:[local_port]>;expires=600
    {authorization}
    Content-Length: 0

  ]]></send>
  <recv response="{status}">
    <action>
      <ereg regexp="{expected}" search_in="msg" check_it="true" assign_to="found"/>
      <log message="[$found]"/>
    </action>
  </recv>
</scenario>
