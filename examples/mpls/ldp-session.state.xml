<!-- A state file: the session that the entity of ldp-entity.xml has with 10.0.0.2. -->
<MPLS-LDP-STD-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:MPLS-LDP-STD-MIB">
  <mplsLdpPeerTable>
    <mplsLdpPeerEntry>
      <mplsLdpEntityLdpId>10.0.0.1:0</mplsLdpEntityLdpId>
      <mplsLdpEntityIndex>1</mplsLdpEntityIndex>
      <mplsLdpPeerLdpId>10.0.0.2:0</mplsLdpPeerLdpId>
      <mplsLdpSessionState>operational</mplsLdpSessionState>
    </mplsLdpPeerEntry>
  </mplsLdpPeerTable>
</MPLS-LDP-STD-MIB>
