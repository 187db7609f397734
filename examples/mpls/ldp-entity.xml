<!-- An LDP entity of router 10.0.0.1, for the per-platform label space (:0), that hands out the
     labels from 100000 to 199999. -->
<config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">
  <MPLS-LDP-STD-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:MPLS-LDP-STD-MIB">
    <mplsLdpEntityTable>
      <mplsLdpEntityEntry>
        <mplsLdpEntityLdpId>10.0.0.1:0</mplsLdpEntityLdpId>
        <mplsLdpEntityIndex>1</mplsLdpEntityIndex>
        <mplsLdpEntityLabelDistMethod>downstreamUnsolicited</mplsLdpEntityLabelDistMethod>
        <mplsLdpEntityLabelRetentionMode>liberal</mplsLdpEntityLabelRetentionMode>
        <mplsLdpEntityLabelType>generic</mplsLdpEntityLabelType>
      </mplsLdpEntityEntry>
    </mplsLdpEntityTable>
  </MPLS-LDP-STD-MIB>
  <MPLS-LDP-GENERIC-STD-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:MPLS-LDP-GENERIC-STD-MIB">
    <mplsLdpEntityGenericLRTable>
      <mplsLdpEntityGenericLREntry>
        <mplsLdpEntityLdpId>10.0.0.1:0</mplsLdpEntityLdpId>
        <mplsLdpEntityIndex>1</mplsLdpEntityIndex>
        <mplsLdpEntityGenericLRMin>100000</mplsLdpEntityGenericLRMin>
        <mplsLdpEntityGenericLRMax>199999</mplsLdpEntityGenericLRMax>
      </mplsLdpEntityGenericLREntry>
    </mplsLdpEntityGenericLRTable>
  </MPLS-LDP-GENERIC-STD-MIB>
</config>
