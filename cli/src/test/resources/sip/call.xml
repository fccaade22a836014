<?xml version="1.0" encoding="UTF-8"?>
<scenario name="A call that must get one final status">
  <send retrans="500"><![CDATA[
    INVITE {callee} SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:bob@lab.test>;tag=[call_number]
    To: <{callee}>
    Call-ID: [call_id]
    CSeq: 1 INVITE
    Contact: <sip:bob@[local_ip]:[local_port]>
    Max-Forwards: 70
    Content-Length: 0
  ]]></send>
  <recv response="100" optional="true"/>
  <recv response="180" optional="true"/>
  <recv response="{status}"/>
</scenario>
