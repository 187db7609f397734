<!-- The head of tunnel 20, from 10.0.0.1 to 10.0.0.4 at 50 Mbit/s. It pushes label 4001 towards
     its first hop, 10.1.4.4. The LSP starts here, so its in-segment is the reserved AA== (0x00). -->
<config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">
  <MPLS-LSR-STD-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:MPLS-LSR-STD-MIB">
    <mplsOutSegmentTable>
      <mplsOutSegmentEntry>
        <mplsOutSegmentIndex>FA==</mplsOutSegmentIndex>
        <mplsOutSegmentInterface>4</mplsOutSegmentInterface>
        <mplsOutSegmentTopLabel>4001</mplsOutSegmentTopLabel>
        <mplsOutSegmentNextHopAddrType>ipv4</mplsOutSegmentNextHopAddrType>
        <mplsOutSegmentNextHopAddr>CgEEBA==</mplsOutSegmentNextHopAddr>
      </mplsOutSegmentEntry>
    </mplsOutSegmentTable>
    <mplsXCTable>
      <mplsXCEntry>
        <mplsXCIndex>FA==</mplsXCIndex>
        <mplsXCInSegmentIndex>AA==</mplsXCInSegmentIndex>
        <mplsXCOutSegmentIndex>FA==</mplsXCOutSegmentIndex>
      </mplsXCEntry>
    </mplsXCTable>
  </MPLS-LSR-STD-MIB>
  <MPLS-TE-STD-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:MPLS-TE-STD-MIB">
    <mplsTunnelTable>
      <mplsTunnelEntry>
        <mplsTunnelIndex>20</mplsTunnelIndex>
        <mplsTunnelInstance>0</mplsTunnelInstance>
        <mplsTunnelIngressLSRId>167772161</mplsTunnelIngressLSRId>
        <mplsTunnelEgressLSRId>167772164</mplsTunnelEgressLSRId>
        <mplsTunnelName>to-pe4</mplsTunnelName>
        <!-- mplsXCLspId, then each of the three indexes after its length: 1.20, 1.0, 1.20 -->
        <mplsTunnelXCPointer>1.3.6.1.2.1.10.166.2.1.10.1.4.1.20.1.0.1.20</mplsTunnelXCPointer>
        <!-- mplsTunnelResourceMaxRate, then the index 20 -->
        <mplsTunnelResourcePointer>1.3.6.1.2.1.10.166.3.2.6.1.2.20</mplsTunnelResourcePointer>
        <mplsTunnelHopTableIndex>20</mplsTunnelHopTableIndex>
        <mplsTunnelPathInUse>1</mplsTunnelPathInUse>
        <mplsTunnelAdminStatus>up</mplsTunnelAdminStatus>
      </mplsTunnelEntry>
    </mplsTunnelTable>
    <mplsTunnelHopTable>
      <mplsTunnelHopEntry>
        <mplsTunnelHopListIndex>20</mplsTunnelHopListIndex>
        <mplsTunnelHopPathOptionIndex>1</mplsTunnelHopPathOptionIndex>
        <mplsTunnelHopIndex>1</mplsTunnelHopIndex>
        <mplsTunnelHopIpAddr>CgEEBA==</mplsTunnelHopIpAddr>
        <mplsTunnelHopType>strict</mplsTunnelHopType>
      </mplsTunnelHopEntry>
    </mplsTunnelHopTable>
    <mplsTunnelResourceTable>
      <mplsTunnelResourceEntry>
        <mplsTunnelResourceIndex>20</mplsTunnelResourceIndex>
        <mplsTunnelResourceMaxRate>50000</mplsTunnelResourceMaxRate>
      </mplsTunnelResourceEntry>
    </mplsTunnelResourceTable>
  </MPLS-TE-STD-MIB>
</config>
