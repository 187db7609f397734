# LOCKSTEP_PASSWORD=... ansible-playbook -i inventory.yml playbook.yml [--check] [--diff]
- name: Provision a static LSP
  hosts: routers
  gather_facts: false
  tasks:
    - name: Put the LSP in the candidate and commit it
      ansible.netcommon.netconf_config:
        content: "{{ lookup('file', '../mpls/static-lsp.xml') }}"
        format: xml
        target: candidate

    - name: Read the cross-connects with their state
      ansible.netcommon.netconf_get:
        filter: >-
          <MPLS-LSR-STD-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:MPLS-LSR-STD-MIB">
          <mplsXCTable/></MPLS-LSR-STD-MIB>
      register: cross_connects

    - name: Ask for the latest commit
      ansible.netcommon.netconf_rpc:
        rpc: get-history
        xmlns: urn:lockstep:history
        content: <limit>1</limit>
      register: history

    - name: Show both
      ansible.builtin.debug:
        msg:
          cross-connects: "{{ cross_connects.stdout | regex_findall('<mplsXCOperStatus>(\\w+)') }}"
          latest-commit: "{{ history.stdout | regex_findall('<number[^>]*>(\\d+)') }}"
